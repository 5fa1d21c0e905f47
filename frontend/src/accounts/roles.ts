import type { Schema } from "../api/client";

export type Role = Schema["Account"]["role"];

export const ROLES: Record<Role, string> = {
  viewer: "Reads and downloads networks and plans.",
  planner: "Also adds, changes and solves networks.",
  admin: "Also looks after accounts, and everybody's runs.",
};
