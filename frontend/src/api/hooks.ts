import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "./client";

export type Loaded<Data> = {
  data?: Data;
  error?: Error;
  /** The data is that of an earlier key, kept on screen until the new data is here. */
  stale: boolean;
  reload: () => void;
};

// Quick at first, so that a small solve shows at once.
const FIRST_PAUSE_MS = 80;
const LONGEST_PAUSE_MS = 700;

/** Loads whenever `key` changes, and again and again for as long as `again` holds of the data. */
export function useLoad<Data>(
  key: string,
  load: (signal: AbortSignal) => Promise<Data>,
  again?: (data: Data) => boolean,
): Loaded<Data> {
  const [state, setState] = useState<{ key?: string; data?: Data; error?: Error }>({});
  const [round, setRound] = useState(0);
  const latest = useRef({ load, again });
  latest.current = { load, again };

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new round asks for a new load
  useEffect(() => {
    const abort = new AbortController();
    let timer: number | undefined;
    let repeating = false;
    async function attempt(pause: number) {
      try {
        const data = await latest.current.load(abort.signal);
        if (abort.signal.aborted) return;
        setState({ key, data });
        repeating = latest.current.again?.(data) ?? false;
      } catch (error) {
        if (abort.signal.aborted) return;
        setState((was) => ({ ...(was.key === key ? was : {}), key, error: error as Error }));
        // A server that is restarting will answer again, but a refusal is final.
        repeating &&= !(error instanceof ApiError && error.problem.status < 500);
      }
      const next = Math.min(1.25 * pause, LONGEST_PAUSE_MS);
      if (repeating) timer = window.setTimeout(() => attempt(next), pause);
    }
    attempt(FIRST_PAUSE_MS);
    return () => {
      abort.abort();
      clearTimeout(timer);
    };
  }, [key, round]);

  const stale = state.key !== key;
  const reload = () => setRound((count) => count + 1);
  return { data: state.data, error: stale ? undefined : state.error, stale, reload };
}

/** Something that a button does: whether it is under way, and why it failed. */
export function useAction<Given extends unknown[]>(act: (...given: Given) => Promise<unknown>) {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  async function run(...given: Given) {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await act(...given);
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: error as Error });
    }
  }
  return { ...state, run };
}

/** A value that follows another once that has held still, as typing or dragging ends. */
export function useSettled<Value>(value: Value, milliseconds: number): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value, milliseconds]);
  return settled;
}
