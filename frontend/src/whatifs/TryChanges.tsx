import type { Run, Schema } from "../api/client";

export function TryChanges(_: { run: Run; name: string; changes: Schema["Change"][]; label?: string }) {
  return null;
}
