/** The calls about sweeps, tornadoes and races. */

import { answer, api, type Schema } from "../api/client";

export type Offer = Schema["ExperimentOffer"];
export type Request = Schema["ExperimentRequest"];
export type Design = Request["design"];

const ofNetwork = (network_id: string) => ({ path: { network_id } });
const of = (experiment_id: string) => ({ params: { path: { experiment_id } } });

export const offer = (id: string) =>
  answer(api.GET("/api/v1/networks/{network_id}/experiments/offer", { params: ofNetwork(id) }));
export function list(id: string, query: { offset: number; limit: number }) {
  const params = { ...ofNetwork(id), query };
  return answer(api.GET("/api/v1/networks/{network_id}/experiments", { params }));
}
export const start = (id: string, body: Request) =>
  answer(api.POST("/api/v1/networks/{network_id}/experiments", { params: ofNetwork(id), body }));

export const get = (id: string) => answer(api.GET("/api/v1/experiments/{experiment_id}", of(id)));
export const view = (id: string) =>
  answer(api.GET("/api/v1/experiments/{experiment_id}/view", of(id)));
export const stop = (id: string) =>
  answer(api.POST("/api/v1/experiments/{experiment_id}/stop", of(id)));
export const again = (id: string) =>
  answer(api.POST("/api/v1/experiments/{experiment_id}/again", of(id)));
export const rename = (id: string, name: string) =>
  answer(api.PATCH("/api/v1/experiments/{experiment_id}", { ...of(id), body: { name } }));
export const remove = (id: string) =>
  answer(api.DELETE("/api/v1/experiments/{experiment_id}", of(id)));
