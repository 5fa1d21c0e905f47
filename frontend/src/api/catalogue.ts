import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Schema } from "./client";

/** The planners, which are loaded once for all pages. */
export const Planners = createContext<Schema["Planner"][]>([]);

export function usePlanner(name: string): Schema["Planner"] {
  const planner = useContext(Planners).find((offered) => offered.name === name);
  if (!planner) throw new Error(`This version of Chainwright has no ${name} planner.`);
  return planner;
}
