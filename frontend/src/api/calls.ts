/** The calls that the dashboard makes, typed by the API's OpenAPI document. */

import { answer, api, type Schema } from "./client";
import { fetchLoggedIn } from "./login";
import type { operations } from "./schema";

type Options = Schema["Options"];
type Mapping = Schema["Mapping"];
type UpdateQuery = NonNullable<operations["update_network"]["parameters"]["query"]>;
export type UpdateMode = UpdateQuery["mode"];
type Paging = { offset: number; limit: number };
type Finding = Paging & { search?: string; archived?: boolean };

const ofNetwork = (network_id: string) => ({ path: { network_id } });
const ofRun = (run_id: string) => ({ path: { run_id } });
const ofVersion = (network_id: string, number: number) => ({ path: { network_id, number } });
const ofStudy = (run_id: string, name: string) => ({ path: { run_id, name } });

export const planners = () => answer(api.GET("/api/v1/planners"));
export const formatTables = () => answer(api.GET("/api/v1/format"));
export const samples = () => answer(api.GET("/api/v1/samples"));

export const networks = (query: Finding) =>
  answer(api.GET("/api/v1/networks", { params: { query } }));
export const network = (id: string) =>
  answer(api.GET("/api/v1/networks/{network_id}", { params: ofNetwork(id) }));
export const overview = (id: string) =>
  answer(api.GET("/api/v1/networks/{network_id}/overview", { params: ofNetwork(id) }));
export const deleteNetwork = (id: string) =>
  answer(api.DELETE("/api/v1/networks/{network_id}", { params: ofNetwork(id) }));
export const addSample = (name: string) =>
  answer(api.POST("/api/v1/samples/{name}/networks", { params: { path: { name } } }));

export const amendNetwork = (id: string, body: Schema["NetworkAmendment"]) =>
  answer(api.PATCH("/api/v1/networks/{network_id}", { params: ofNetwork(id), body }));
export const copyNetwork = (id: string, body: Schema["Naming"]) =>
  answer(api.POST("/api/v1/networks/{network_id}/copy", { params: ofNetwork(id), body }));

export const checkEdit = (id: string, body: Schema["Edit"]) =>
  answer(api.POST("/api/v1/networks/{network_id}/edits/check", { params: ofNetwork(id), body }));
export const carryOver = (id: string, body: Schema["Edit"]) =>
  answer(
    api.POST("/api/v1/networks/{network_id}/edits/carry-over", { params: ofNetwork(id), body }),
  );
export const saveEdit = (id: string, body: Schema["NotedEdit"]) =>
  answer(api.POST("/api/v1/networks/{network_id}/versions", { params: ofNetwork(id), body }));
export const versions = (id: string, query: Paging) =>
  answer(
    api.GET("/api/v1/networks/{network_id}/versions", { params: { ...ofNetwork(id), query } }),
  );
export function tableCells(network_id: string, number: number, table: string) {
  const params = { path: { network_id, number, table } };
  return answer(
    api.GET("/api/v1/networks/{network_id}/versions/{number}/tables/{table}", { params }),
  );
}
export function differences(id: string, since: number, number: number) {
  const params = { ...ofVersion(id, number), query: { since } };
  return answer(api.GET("/api/v1/networks/{network_id}/versions/{number}/differences", { params }));
}
export function restoreVersion(id: string, number: number, based_on: number) {
  const request = { params: ofVersion(id, number), body: { based_on } };
  return answer(api.POST("/api/v1/networks/{network_id}/versions/{number}/restore", request));
}

function multipart(files: File[], mapping?: Mapping) {
  const form = new FormData();
  for (const file of files) form.append("file", file);
  if (mapping) form.append("mapping", JSON.stringify(mapping));
  return { body: { file: [] }, bodySerializer: () => form };
}

const ofUpdate = (id: string, query: UpdateQuery, files: File[], mapping?: Mapping) => ({
  params: { ...ofNetwork(id), query },
  ...multipart(files, mapping),
});

export const upload = (files: File[], mapping?: Mapping) =>
  answer(api.POST("/api/v1/networks", multipart(files, mapping)));
export const receiveUpload = (files: File[]) =>
  answer(api.POST("/api/v1/uploads", multipart(files)));
export const previewUpload = (files: File[], mapping?: Mapping) =>
  answer(api.POST("/api/v1/uploads/preview", multipart(files, mapping)));
export const markUpload = (files: File[], mapping?: Mapping) =>
  answer(api.POST("/api/v1/uploads/marked", { ...multipart(files, mapping), parseAs: "blob" }));
export const update = (id: string, query: UpdateQuery, files: File[], mapping?: Mapping) =>
  answer(api.POST("/api/v1/networks/{network_id}/updates", ofUpdate(id, query, files, mapping)));
export function previewUpdate(id: string, mode: UpdateMode, files: File[], mapping?: Mapping) {
  const request = ofUpdate(id, { mode }, files, mapping);
  return answer(api.POST("/api/v1/networks/{network_id}/updates/preview", request));
}
export function markUpdate(id: string, mode: UpdateMode, files: File[], mapping?: Mapping) {
  const request = { ...ofUpdate(id, { mode }, files, mapping), parseAs: "blob" } as const;
  return answer(api.POST("/api/v1/networks/{network_id}/updates/marked", request));
}
export const mappings = (query: Paging) =>
  answer(api.GET("/api/v1/mappings", { params: { query } }));
export const forgetMapping = (shape: string) =>
  answer(api.DELETE("/api/v1/mappings/{shape}", { params: { path: { shape } } }));

export const runs = (id: string, query: Finding) =>
  answer(api.GET("/api/v1/networks/{network_id}/runs", { params: { ...ofNetwork(id), query } }));
export const solve = (id: string, body: Options) =>
  answer(api.POST("/api/v1/networks/{network_id}/runs", { params: ofNetwork(id), body }));
export function drawFront(id: string, options: Schema["FrontOptions"]) {
  const body = { ...options, kind: "pareto" } as const;
  return answer(api.POST("/api/v1/networks/{network_id}/runs", { params: ofNetwork(id), body }));
}
export const run = (id: string) => answer(api.GET("/api/v1/runs/{run_id}", { params: ofRun(id) }));
export const amendRun = (id: string, body: Schema["RunAmendment"]) =>
  answer(api.PATCH("/api/v1/runs/{run_id}", { params: ofRun(id), body }));
export const copyRun = (id: string, query: { latest?: boolean }, body: Schema["Naming"] = {}) =>
  answer(api.POST("/api/v1/runs/{run_id}/copy", { params: { ...ofRun(id), query }, body }));
export const deleteRun = (id: string) =>
  answer(api.DELETE("/api/v1/runs/{run_id}", { params: ofRun(id) }));
export const solveWhatIf = (what_if_id: string, body: Options) =>
  answer(
    api.POST("/api/v1/what-ifs/{what_if_id}/runs", { params: { path: { what_if_id } }, body }),
  );
export const stop = (id: string) =>
  answer(api.POST("/api/v1/runs/{run_id}/stop", { params: ofRun(id) }));
export const keepSearching = (id: string, body: Options) =>
  answer(api.POST("/api/v1/runs/{run_id}/continue", { params: ofRun(id), body }));
export const rollQuestion = (id: string) =>
  answer(api.GET("/api/v1/runs/{run_id}/roll", { params: ofRun(id) }));
export const roll = (id: string, body: Schema["Roll"]) =>
  answer(api.POST("/api/v1/runs/{run_id}/roll", { params: ofRun(id), body }));
export const convergence = (id: string) =>
  answer(api.GET("/api/v1/runs/{run_id}/convergence", { params: ofRun(id) }));

export const frontView = (id: string, query: operations["get_front_view"]["parameters"]["query"]) =>
  answer(api.GET("/api/v1/runs/{run_id}/front/view", { params: { ...ofRun(id), query } }));
export const openPoint = (run_id: string, point: string) =>
  answer(api.POST("/api/v1/runs/{run_id}/points/{point}", { params: { path: { run_id, point } } }));

export const views = (id: string) =>
  answer(api.GET("/api/v1/runs/{run_id}/views", { params: ofRun(id) }));
export function view(run_id: string, view: string, controls: Record<string, number>) {
  const params = { path: { run_id, view }, query: { controls } };
  const querySerializer = { object: { style: "form", explode: true } } as const;
  return answer(api.GET("/api/v1/runs/{run_id}/views/{view}", { params, querySerializer }));
}

export const study = (id: string, name: string) =>
  answer(api.GET("/api/v1/runs/{run_id}/studies/{name}", { params: ofStudy(id, name) }));
export const startStudy = (id: string, name: string, body: Options) =>
  answer(api.POST("/api/v1/runs/{run_id}/studies/{name}", { params: ofStudy(id, name), body }));

/** A page of rows, from an address that the server gave. */
export function rows(url: string, signal: AbortSignal) {
  const call = fetchLoggedIn(new Request(url, { signal })).then(async (response) => {
    const body = await response.json().catch(() => undefined);
    return { data: body as Schema["RowPage"], error: body, response };
  });
  return answer(call);
}
