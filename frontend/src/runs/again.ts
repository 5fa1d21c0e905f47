import { answer, api, type Run, type Schema } from "../api/client";
import { create } from "../whatifs/calls";

type Request =
  (Schema["Options"] & { kind: "solve" }) | (Schema["FrontOptions"] & { kind: "pareto" });

export function startWhatIf(what_if_id: string, body: Request) {
  const params = { path: { what_if_id } };
  return answer(api.POST("/api/v1/what-ifs/{what_if_id}/runs", { params, body }));
}

/** Starts a run afresh with other options. Its changes go along, as a what-if. */
export async function startAgain({ network_id, what_if_id, changes }: Run, body: Request) {
  if (!changes.length) {
    const params = { path: { network_id } };
    return answer(api.POST("/api/v1/networks/{network_id}/runs", { params, body }));
  }
  const id = what_if_id ?? (await create(network_id, { name: "", changes, baseline: false })).id;
  return startWhatIf(id, body);
}
