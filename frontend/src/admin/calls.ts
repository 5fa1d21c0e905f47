/** The calls that only an admin may make. */

import { answer, api, type Schema } from "../api/client";

export type Query = { offset: number; limit: number; search?: string };

const of = (name: string) => ({ params: { path: { name } } });

export const users = (query: Query) =>
  answer(api.GET("/api/v1/admin/users", { params: { query } }));
export const addUser = (body: Schema["NewUser"]) =>
  answer(api.POST("/api/v1/admin/users", { body }));
export const amendUser = (name: string, body: Schema["UserAmendment"]) =>
  answer(api.PATCH("/api/v1/admin/users/{name}", { ...of(name), body }));
export const resetPassword = (name: string, password: string) =>
  answer(api.PUT("/api/v1/admin/users/{name}/password", { ...of(name), body: { password } }));

export const uploads = (query: Query) =>
  answer(api.GET("/api/v1/admin/uploads", { params: { query } }));
export const queue = (query: Query) =>
  answer(api.GET("/api/v1/admin/queue", { params: { query } }));
export const log = (query: Query) => answer(api.GET("/api/v1/admin/log", { params: { query } }));
