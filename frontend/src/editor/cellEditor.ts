import { heading } from "../format";
import type { Value } from "./drafts";
import { type Field, isNumeric } from "./sheets";

const PLAIN_NUMBER = /^-?\d{1,15}(\.\d+)?$/;

function list(field: Field, value: string, typed?: string) {
  const select = document.createElement("select");
  for (const choice of new Set(["", ...field.choices, value])) select.add(new Option(choice));
  select.value = (typed && field.choices.find((c) => c.startsWith(typed.toLowerCase()))) || value;
  return select;
}

function textBox(field: Field, text: string) {
  const input = document.createElement("input");
  input.value = text;
  input.autocomplete = "off";
  if (field.refers_to) input.setAttribute("list", `names-${field.refers_to}`);
  return input;
}

/** The control in which a cell is edited. `typed` is the key that opened it, if one did. */
export function cellEditor(
  field: Field,
  value: Value,
  typed: string | undefined,
  { keep, cancel }: { keep: (value: Value) => void; cancel: () => void },
) {
  const before = `${value ?? ""}`;
  const control = field.choices.length
    ? list(field, before, typed)
    : textBox(field, typed ?? before);
  control.ariaLabel = heading(field.column);
  let open = true;
  function close(keeping: boolean) {
    if (!open) return;
    open = false;
    const text = control.value.trim();
    if (!keeping || text === before) return cancel();
    // The grid shows a decimal point, so one that is typed into it is never taken for anything else.
    keep(isNumeric(field) && PLAIN_NUMBER.test(text) ? Number(text) : text || null);
  }
  const hasList = field.choices.length > 0 || !!field.refers_to;
  control.addEventListener("blur", () => close(true));
  (control as HTMLElement).addEventListener("keydown", (event) => {
    const moves = ["Enter", "Tab", ...(hasList ? [] : ["ArrowUp", "ArrowDown"])];
    if (moves.includes(event.key) && !event.isComposing) return close(true);
    event.stopPropagation();
    if (event.key === "Escape") close(false);
  });
  return control;
}
