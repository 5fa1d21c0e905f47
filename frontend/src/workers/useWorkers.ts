import { useEffect } from "preact/hooks";
import { answer, api } from "../api/client";
import { useLoad } from "../api/hooks";

/** The workers and the queue, asked for again at intervals while the page is in view. */
export function useWorkers(everyMs: number) {
  const loaded = useLoad("workers", (signal) => answer(api.GET("/api/v1/workers", { signal })));
  // biome-ignore lint/correctness/useExhaustiveDependencies: every `reload` does the same
  useEffect(() => {
    const timer = setInterval(() => document.hidden || loaded.reload(), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return loaded;
}
