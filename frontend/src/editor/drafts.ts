/** Unsaved edits. They outlive the editor's screen, so that no link loses them. */

import { useEffect, useState } from "preact/hooks";
import type { Schema } from "../api/client";

export type Value = string | number | null;
export type Cells = Record<string, Value>;
export type TableEdit = { rows: Record<number, Cells>; removed: number[] };
export type Edit = { based_on: number; settings: Cells; tables: Record<string, TableEdit> };
/** An edit, and the table in which it was arrived at. */
type Step = { edit: Edit; table: string };
type Draft = { done: Step[]; undone: Step[]; start: Edit };

const MOST_STEPS = 200;
const drafts = new Map<string, Draft>();
const listeners = new Set<() => void>();

export const editsIn = ({ settings, tables }: Edit, table: string) =>
  table === "settings"
    ? Object.keys(settings).length
    : new Set([
        ...Object.keys(tables[table]?.rows ?? {}).map(Number),
        ...(tables[table]?.removed ?? []),
      ]).size;

const editedTables = (edit: Edit) =>
  ["settings", ...Object.keys(edit.tables)].filter((table) => editsIn(edit, table));
const current = (draft: Draft) => draft.done.at(-1)?.edit ?? draft.start;

addEventListener("beforeunload", (event) => {
  if ([...drafts.values()].some((d) => editedTables(current(d)).length)) event.preventDefault();
});

export function useDraft({ id, version }: Schema["NetworkDetail"]) {
  const [, setRound] = useState(0);
  useEffect(() => {
    const listener = () => setRound((round) => round + 1);
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }, []);
  const held = drafts.get(id);
  // A draft with nothing in it moves on to the latest version.
  if (!held || (held.start.based_on < version && !editedTables(current(held)).length)) {
    drafts.set(id, { done: [], undone: [], start: nothing(version) });
  }
  const now = () => drafts.get(id) as Draft;
  function put(draft: Draft) {
    drafts.set(id, draft);
    for (const listener of listeners) listener();
  }
  const edit = current(now());
  return {
    edit,
    tables: editedTables(edit),
    canUndo: now().done.length > 0,
    canRedo: now().undone.length > 0,
    change(table: string, changed: (edit: Edit) => Edit) {
      const done = [...now().done, { edit: changed(current(now())), table }];
      const start = (done.length > MOST_STEPS && done.shift()?.edit) || now().start;
      put({ done, undone: [], start });
    },
    /** Undoes or redoes a step, and gives the table that it was in. */
    travel(way: "undo" | "redo") {
      const draft = { ...now(), done: [...now().done], undone: [...now().undone] };
      const [from, to] = way === "undo" ? [draft.done, draft.undone] : [draft.undone, draft.done];
      const step = from.pop();
      if (step) to.push(step);
      put(draft);
      return step?.table;
    },
    startFrom: (start: Edit) => put({ done: [], undone: [], start }),
  };
}

export const nothing = (based_on: number): Edit => ({ based_on, settings: {}, tables: {} });
export const forgetDraft = (network: string) => drafts.delete(network);
export type OpenDraft = ReturnType<typeof useDraft>;
