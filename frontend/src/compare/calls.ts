import { answer, api } from "../api/client";

export const MOST_COMPARED = 8;

export const compareLink = (ids: string[]) => `/compare?runs=${ids.join(",")}`;
export const reportLink = (ids: string[]) => `/api/v1/comparisons/${ids.join(",")}/report`;

export const partner = (run_id: string) =>
  answer(api.GET("/api/v1/runs/{run_id}/partner", { params: { path: { run_id } } }));

export function comparison(ids: string[], against: number) {
  const params = { path: { run_ids: ids.join(",") }, query: { controls: { against } } };
  const querySerializer = { object: { style: "form", explode: true } } as const;
  return answer(api.GET("/api/v1/comparisons/{run_ids}/view", { params, querySerializer }));
}
