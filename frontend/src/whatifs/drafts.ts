/** A change while it is being put together: as it is typed, and perhaps not yet whole. */

import type { Schema } from "../api/client";
import type { Change } from "./calls";

export const WAYS = {
  up: "Raise by %",
  down: "Lower by %",
  times: "Multiply by",
  plus: "Add",
  minus: "Subtract",
  set: "Set to",
};
export type Way = keyof typeof WAYS;
export type Lever = Schema["Lever"];
export type Where = NonNullable<Change["where"]>;
export type Draft = { key: number; lever: Lever; way: Way; amount: string; where: Where };
/** A change that the form has no fields for, such as an added row, is kept as it came. */
export type Kept = { key: number; change: Change };

let made = 0;

// Twelve digits, so that 1.1 reads as 10% and not a hair more.
const tidy = (value: number) => +value.toPrecision(12);

export function newDraft(lever: Lever, key = made++): Draft {
  const choice = lever.column === "status" ? "closed" : lever.choices[0];
  const scaled = !choice && lever.filled && lever.table !== "settings";
  return {
    key,
    lever,
    way: scaled ? "up" : "set",
    amount: scaled ? "10" : (choice ?? ""),
    where: {},
  };
}

function wayOf({ action, value }: Change): [Way, unknown] {
  if (action === "set" || typeof value !== "number") return ["set", value ?? ""];
  if (action === "add") return [value < 0 ? "minus" : "plus", Math.abs(value)];
  if (value <= 0 || value >= 2) return ["times", value];
  return [value < 1 ? "down" : "up", +Math.abs(100 * value - 100).toFixed(10)];
}

export function draftOf(change: Change, levers: Lever[]): Draft | Kept {
  const lever = levers.find((one) => one.table === change.table && one.column === change.column);
  if (!lever || change.action === "insert" || change.action === "remove" || change.value == null) {
    return { key: made++, change };
  }
  const [way, amount] = wayOf(change);
  return { key: made++, lever, way, amount: `${amount}`, where: change.where ?? {} };
}

/** Nothing while the amount is missing. */
export function changeOf(draft: Draft | Kept): Change | undefined {
  if ("change" in draft) return draft.change;
  const { lever, way, amount, where } = draft;
  const target = { table: lever.table, column: lever.column, where };
  if (lever.choices.length) return { ...target, action: "set", value: amount };
  if (!amount) return undefined;
  const typed = Number(amount);
  const effects = {
    up: ["multiply", tidy(1 + typed / 100)],
    down: ["multiply", tidy(1 - typed / 100)],
    times: ["multiply", typed],
    plus: ["add", typed],
    minus: ["add", -typed],
    set: ["set", typed],
  } as const;
  return { ...target, action: effects[way][0], value: effects[way][1] };
}
