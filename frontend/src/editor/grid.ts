/** Tabulator, showing one page of a sheet. It holds no state: every change is handed to its owner. */

import "tabulator-tables/dist/css/tabulator_simple.min.css";
import {
  type CellComponent,
  type ColumnDefinition,
  EditModule,
  FormatModule,
  FrozenColumnsModule,
  InteractionModule,
  KeybindingsModule,
  ResizeColumnsModule,
  ResizeTableModule,
  type RowComponent,
  SelectRangeModule,
  Tabulator,
} from "tabulator-tables";
import { heading } from "../format";
import { cellEditor } from "./cellEditor";
import { parseCells, writeCells } from "./clipboard";
import type { Value } from "./drafts";
import type { Sheet, Write } from "./sheets";

Tabulator.registerModule([
  EditModule,
  FormatModule,
  FrozenColumnsModule,
  InteractionModule,
  KeybindingsModule,
  ResizeColumnsModule,
  ResizeTableModule,
  SelectRangeModule,
]);

/** The numbers of the selected rows, and the positions of the first and last selected columns. */
export type Selection = { rows: number[]; left: number; right: number };
export type Mark = { kind: string; text: string };
export type Owner = {
  rows: number[];
  value: (row: number, column: string) => Value;
  mark: (row: number, column: string) => Mark | undefined;
  onWrite: (writes: Write[]) => void;
  onPaste: (block: string[][], selection: Selection) => void;
  onSelect: (selection: Selection) => void;
  onTravel: (way: "undo" | "redo") => void;
};
export type Grid = Awaited<ReturnType<typeof openGrid>>;

export const ROW_HEADER = "_row";

// Tabulator takes a string for HTML.
const text = (value: unknown) =>
  Object.assign(document.createElement("span"), { textContent: `${value ?? ""}` });
const numberOf = (row: RowComponent) => row.getIndex() as number;

export async function openGrid(element: HTMLElement, sheet: Sheet, owner: () => Owner) {
  let typed: string | undefined;
  let shown = owner().rows;
  const keys = sheet.columns.map(({ key }) => key);
  const data = (row: number) => ({
    [ROW_HEADER]: row,
    ...Object.fromEntries(keys.map((key) => [key, owner().value(row, key)])),
  });

  function paint(row: RowComponent) {
    for (const cell of row.getCells()) {
      const [box, mark] = [cell.getElement(), owner().mark(numberOf(row), cell.getField())];
      box.id = `cell-${numberOf(row)}-${cell.getField()}`;
      box.tabIndex = -1;
      box.title = mark?.text ?? "";
      box.dataset.mark = mark?.kind ?? "";
      box.ariaInvalid = `${mark?.kind === "error"}`;
    }
  }

  const columns = sheet.columns.map<ColumnDefinition>(({ key, title, numeric, fixed }) => ({
    title: key,
    field: key,
    titleFormatter: () => text(title),
    formatter: (cell) => text(cell.getValue()),
    hozAlign: numeric ? "right" : "left",
    headerHozAlign: numeric ? "right" : "left",
    minWidth: numeric ? 90 : 130,
    cssClass: fixed ? "fixed" : undefined,
    resizable: "header",
    editable: !fixed,
    editor(cell, onRendered, keep, cancel) {
      const field = sheet.field(numberOf(cell.getRow()), key);
      if (!field) return false;
      const control = cellEditor(field, cell.getValue(), typed, {
        keep,
        cancel: () => cancel(undefined),
      });
      typed = undefined;
      onRendered(() => control.focus());
      return control;
    },
  }));
  const rowHeader = {
    title: "Row",
    field: ROW_HEADER,
    frozen: true,
    hozAlign: "right" as const,
    width: 72,
    resizable: false,
  };
  const table = new Tabulator(element, {
    data: shown.map(data),
    index: ROW_HEADER,
    columns,
    rowHeader,
    rowFormatter: paint,
    height: "100%",
    rowHeight: 32,
    layout: "fitData",
    editTriggerEvent: "dblclick",
    selectableRange: 1,
    selectableRangeColumns: true,
    selectableRangeRows: true,
    selectableRangeAutoFocus: false,
  });
  await new Promise<void>((resolve) => table.on("tableBuilt", resolve));

  // The part that takes the focus must be the grid, or a screen reader follows no cell.
  const part = (name: string) => element.querySelector(`.tabulator-${name}`) as HTMLElement;
  const body = part("tableholder");
  part("header-contents").id = "grid-header";
  for (const name of ["role", "tabindex"]) part("header").removeAttribute(name);
  body.role = "grid";
  body.ariaLabel = heading(sheet.name);
  body.ariaMultiSelectable = "true";
  body.setAttribute("aria-owns", `grid-header ${part("table").id}`);
  for (const name of ["role", "aria-owns"]) element.removeAttribute(name);

  function selection(): Selection {
    const range = table.getRanges()[0];
    if (!range) return { rows: [], left: 0, right: 0 };
    const rows = shown.slice(range.getTopEdge(), range.getBottomEdge() + 1);
    const left = Math.max(range.getLeftEdge() - 1, 0);
    return { rows, left, right: Math.max(range.getRightEdge() - 1, left) };
  }
  const cellAt = (position: number, column: number) =>
    table.getRows().at(position)?.getCells()[column + 1] as CellComponent;
  const select = (from: CellComponent, to = from) =>
    from && table.getRanges()[0]?.setBounds(from, to);
  function announce() {
    const now = selection();
    body.setAttribute("aria-activedescendant", `cell-${now.rows[0]}-${keys[now.left]}`);
    owner().onSelect(now);
  }
  table.on("rangeChanged", announce);
  table.on("rangeAdded", announce);
  table.on("cellEdited", (cell) =>
    owner().onWrite([
      { row: numberOf(cell.getRow()), column: cell.getField(), value: cell.getValue() },
    ]),
  );

  function clear() {
    const { rows, left, right } = selection();
    const open = sheet.columns.slice(left, right + 1).filter(({ fixed }) => !fixed);
    owner().onWrite(
      rows.flatMap((row) => open.map(({ key }) => ({ row, column: key, value: null }))),
    );
  }
  function copy(event: ClipboardEvent) {
    const { rows, left, right } = selection();
    const cells = rows.map((row) =>
      keys.slice(left, right + 1).map((key) => owner().value(row, key)),
    );
    event.clipboardData?.setData("text/plain", writeCells(cells));
    if (event.type === "cut") clear();
  }
  function paste({ clipboardData }: ClipboardEvent) {
    const copied = clipboardData?.getData("text/plain");
    if (copied) owner().onPaste(parseCells(copied), selection());
  }
  function actionFor(event: KeyboardEvent): (() => void) | undefined {
    const { rows, left } = selection();
    const key = event.key.toLowerCase();
    if ((event.ctrlKey || event.metaKey) && !event.altKey) {
      if (key === "a") return () => select(cellAt(0, 0), cellAt(-1, keys.length - 1));
      if (key === "y" || (key === "z" && event.shiftKey)) return () => owner().onTravel("redo");
      return key === "z" ? () => owner().onTravel("undo") : undefined;
    }
    if (key === "delete" || key === "backspace") return clear;
    if ((key.length > 1 && key !== "f2") || sheet.columns[left]?.fixed) return undefined;
    return () => {
      typed = key === "f2" ? undefined : event.key;
      cellAt(shown.indexOf(rows[0] ?? 0), left)?.edit();
    };
  }
  function onKey(event: KeyboardEvent) {
    if (event.target !== body) return;
    // Tab leaves the grid at either side, which Tabulator would not let it do.
    const atEdge = selection().left === (event.shiftKey ? 0 : keys.length - 1);
    if (event.key === "Tab" && atEdge) return event.stopPropagation();
    const act = actionFor(event);
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    act();
  }
  const abort = new AbortController();
  const listening = { signal: abort.signal, capture: true };
  element.addEventListener("keydown", onKey, listening);
  for (const [type, act] of [
    ["copy", copy],
    ["cut", copy],
    ["paste", paste],
  ] as const) {
    const handle = (event: ClipboardEvent) => {
      if (document.activeElement !== body) return;
      event.preventDefault();
      act(event);
    };
    document.addEventListener(type, handle, listening);
  }
  announce();

  async function refresh() {
    const { rows } = owner();
    if (shown.every((row, position) => rows[position] === row)) {
      const added = rows.slice(shown.length);
      shown = rows;
      if (added.length) await table.addData(added.map(data));
    } else {
      const [before, top] = [selection(), body.scrollTop];
      const position = shown.indexOf(before.rows[0] ?? 0);
      const samePage = shown.slice(0, 2).some((row) => row === rows[0]);
      shown = rows;
      await table.replaceData(rows.map(data));
      body.scrollTop = samePage ? top : 0;
      if (samePage) select(cellAt(Math.min(position, rows.length - 1), before.left));
    }
    for (const row of table.getRows()) {
      const [was, now] = [row.getData(), data(numberOf(row))];
      if (Object.entries(now).some(([key, value]) => was[key] !== value)) row.update(now);
      else if (row.getElement().hasChildNodes()) paint(row);
    }
  }

  let pending = Promise.resolve();
  const inTurn = (act: () => Promise<void>) => {
    pending = pending.then(() => (abort.signal.aborted ? undefined : act()));
  };
  return {
    refresh: () => inTurn(refresh),
    goTo: (row: number, column: string | null) =>
      inTurn(async () => {
        const cell = cellAt(
          Math.max(shown.indexOf(row), 0),
          Math.max(keys.indexOf(column ?? ""), 0),
        );
        if (!cell) return;
        await cell.getRow().scrollTo("center", false);
        select(cell);
        cell.getElement().scrollIntoView({ block: "nearest", inline: "nearest" });
        body.focus({ preventScroll: true });
      }),
    close() {
      abort.abort();
      table.destroy();
    },
  };
}
