/** The calls about what-ifs. */

import { answer, api, type Run, type Schema } from "../api/client";

export type Change = Schema["Change"];
export type WhatIf = Schema["WhatIf"];

const ofNetwork = (network_id: string) => ({ path: { network_id } });
const ofWhatIf = (what_if_id: string) => ({ path: { what_if_id } });
const ofRun = (run_id: string) => ({ path: { run_id } });

export function list(id: string, query: { offset: number; limit: number }) {
  const params = { ...ofNetwork(id), query };
  return answer(api.GET("/api/v1/networks/{network_id}/what-ifs", { params }));
}
export const create = (id: string, body: Schema["NewWhatIf"]) =>
  answer(api.POST("/api/v1/networks/{network_id}/what-ifs", { params: ofNetwork(id), body }));
export const revise = (id: string, body: Schema["RevisedWhatIf"]) =>
  answer(api.PUT("/api/v1/what-ifs/{what_if_id}", { params: ofWhatIf(id), body }));
export const remove = (id: string) =>
  answer(api.DELETE("/api/v1/what-ifs/{what_if_id}", { params: ofWhatIf(id) }));
export function preview(id: string, changes: Change[], signal: AbortSignal) {
  const request = { params: ofNetwork(id), body: { changes }, signal };
  return answer(api.POST("/api/v1/networks/{network_id}/what-ifs/preview", request));
}
export const levers = (id: string) =>
  answer(api.GET("/api/v1/networks/{network_id}/levers", { params: ofNetwork(id) }));
export function today(id: string, what_if_id?: string) {
  const params = { ...ofNetwork(id), query: { what_if_id } };
  return answer(api.GET("/api/v1/networks/{network_id}/as-is", { params }));
}
export const fixToday = (id: string, body: Schema["AsIs"]) =>
  answer(api.POST("/api/v1/networks/{network_id}/as-is", { params: ofNetwork(id), body }));
export const tryChanges = (id: string, body: Schema["NamedChanges"]) =>
  answer(api.POST("/api/v1/runs/{run_id}/what-ifs", { params: ofRun(id), body }));
export const sites = (id: string) =>
  answer(api.GET("/api/v1/runs/{run_id}/sites", { params: ofRun(id) }));

/** A what-if and its base are solved alike, or their plans could not be compared. */
function requestFor({ latest_run, base_run }: WhatIf) {
  const like = latest_run ?? base_run;
  if (like?.kind === "pareto") return { ...like.options, kind: "pareto" } as const;
  return { ...like?.options, kind: "solve" } as const;
}

export function solve(whatIf: WhatIf): Promise<Run> {
  const request = { params: ofWhatIf(whatIf.id), body: requestFor(whatIf) };
  return answer(api.POST("/api/v1/what-ifs/{what_if_id}/runs", request));
}

/** The base's run. It is queued unless there is one, which another call may just have queued. */
export async function solveBase({ id }: WhatIf): Promise<Run> {
  const whatIf = await answer(api.GET("/api/v1/what-ifs/{what_if_id}", { params: ofWhatIf(id) }));
  const request = { params: ofNetwork(whatIf.network_id), body: requestFor(whatIf) };
  return whatIf.base_run ?? answer(api.POST("/api/v1/networks/{network_id}/runs", request));
}

export async function solveWithBase(whatIf: WhatIf) {
  await solveBase(whatIf);
  await solve(whatIf);
}
