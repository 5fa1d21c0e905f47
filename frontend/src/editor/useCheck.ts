import { useEffect, useRef, useState } from "preact/hooks";
import * as calls from "../api/calls";
import type { Schema } from "../api/client";
import type { Edit } from "./drafts";

const PAUSE_MS = 250;

/** The server's verdict on an edit. A large network is slow to check, so one request waits for another. */
export function useCheck(network: string, edit: Edit) {
  const [state, setState] = useState<{ of?: Edit; check?: Schema["EditCheck"]; error?: Error }>({});
  const turn = useRef(Promise.resolve());
  useEffect(() => {
    let wanted = true;
    async function ask() {
      if (!wanted) return;
      const outcome = await calls.checkEdit(network, edit).then(
        (check) => ({ check }),
        (error: Error) => ({ error }),
      );
      if (wanted) setState({ of: edit, ...outcome });
    }
    const timer = setTimeout(() => {
      turn.current = turn.current.then(ask);
    }, PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [network, edit]);
  const sameRows = state.of?.based_on === edit.based_on;
  return {
    check: sameRows ? state.check : undefined,
    error: state.error,
    checking: state.of !== edit,
  };
}
