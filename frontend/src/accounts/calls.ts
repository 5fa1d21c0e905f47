/** The calls about one's own account. */

import { ApiError, answer, api, type Schema } from "../api/client";

export const account = () => answer(api.GET("/api/v1/account"));
export const logIn = (body: Schema["NameAndPassword"]) =>
  answer(api.POST("/api/v1/login", { body }));
export const logOut = () =>
  answer(api.POST("/api/v1/logout")).catch((error) => {
    const endedAlready = error instanceof ApiError && error.problem.status === 401;
    if (!endedAlready) throw error;
  });
export const changePassword = (body: Schema["PasswordChange"]) =>
  answer(api.PUT("/api/v1/account/password", { body }));

export const logins = () => answer(api.GET("/api/v1/account/logins"));
export const endLogin = (login_id: string) =>
  answer(api.DELETE("/api/v1/account/logins/{login_id}", { params: { path: { login_id } } }));

export const tokens = () => answer(api.GET("/api/v1/account/tokens"));
export const createToken = (name: string) =>
  answer(api.POST("/api/v1/account/tokens", { body: { name } }));
export const revokeToken = (token_id: string) =>
  answer(api.DELETE("/api/v1/account/tokens/{token_id}", { params: { path: { token_id } } }));
