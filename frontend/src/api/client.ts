import createClient from "openapi-fetch";
import { fetchLoggedIn } from "./login";
import type { components, paths } from "./schema";

export type Schema = components["schemas"];
export type Run = Schema["Run"];

export const api = createClient<paths>({ fetch: fetchLoggedIn });

export class ApiError extends Error {
  constructor(readonly problem: Schema["Problem"]) {
    super(problem.detail);
  }
}

const UNREACHABLE = "Chainwright is not answering. Check that the server is still running.";

/** The body of a successful call. Any other outcome throws an error that is fit to show. */
export async function answer<Body>(
  call: Promise<{ data?: Body; error?: unknown; response: Response }>,
): Promise<Body> {
  const { data, error, response } = await call.catch(() => {
    throw new Error(UNREACHABLE);
  });
  if (response.ok) return data as Body;
  if (error instanceof Object && "detail" in error) throw new ApiError(error as Schema["Problem"]);
  throw new Error(`The server answered with status ${response.status}.`);
}

export const isActive = (state: Run["state"] | null | undefined) =>
  state === "queued" || state === "running";
