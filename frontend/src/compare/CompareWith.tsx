import type { Run } from "../api/client";

export function CompareWith(_: { run: Run }) {
  return null;
}
