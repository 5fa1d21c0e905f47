import { CircleAlert, LoaderCircle, type LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { ApiError } from "../api/client";
import type { Loaded } from "../api/hooks";

export const Spinner = () => <LoaderCircle class="spinner" size={16} />;

export function Loading() {
  return (
    <div class="skeleton" role="status" aria-label="Loading">
      <div />
      <div />
    </div>
  );
}

export function Empty(props: { icon: LucideIcon; title: string; children?: ComponentChildren }) {
  return (
    <div class="card empty full">
      <span class="emblem">
        <props.icon size={22} />
      </span>
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry: () => void }) {
  const missing = error instanceof ApiError && error.problem.status === 404;
  return (
    <div class="full" role="alert">
      <Empty icon={CircleAlert} title={missing ? "Not found" : "This could not be loaded"}>
        <p>{error.message}</p>
        {missing ? (
          <a href="/">Go to your networks</a>
        ) : (
          <button type="button" class="button" onClick={retry}>
            Try again
          </button>
        )}
      </Empty>
    </div>
  );
}

export function Alert({ error }: { error?: Error }) {
  if (!error) return null;
  return (
    <p class="callout bad" role="alert">
      <CircleAlert size={18} />
      {error.message}
    </p>
  );
}

/** The loading and error states of anything that is loaded. */
export function Await<Data>(props: {
  loaded: Loaded<Data>;
  children: (data: Data) => ComponentChildren;
}) {
  const { data, error, reload } = props.loaded;
  if (data === undefined) return error ? <Failure error={error} retry={reload} /> : <Loading />;
  return (
    <>
      <Alert error={error} />
      {props.children(data)}
    </>
  );
}
