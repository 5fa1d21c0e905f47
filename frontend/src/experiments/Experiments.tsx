import type { Schema } from "../api/client";

export function Experiments(_: { network: Schema["NetworkDetail"] }) {
  return null;
}
