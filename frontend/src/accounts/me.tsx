/** Who is logged in, and so what to offer. It is the server that enforces it. */

import { type ComponentChildren, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Schema } from "../api/client";

export const Me = createContext<Schema["Account"]>({ name: null, role: "viewer" });

export const useMe = () => useContext(Me);
export const useMayPlan = () => useMe().role !== "viewer";

/** Whether the user may stop and delete the runs of this owner. */
export function useMayEnd(owner?: string | null) {
  const { name, role } = useMe();
  return role === "admin" || (role === "planner" && (!owner || owner === name));
}

export function ForPlanners({ children }: { children: ComponentChildren }) {
  return useMayPlan() ? children : null;
}
