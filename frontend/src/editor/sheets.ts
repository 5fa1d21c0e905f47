/** A table of a version with its edits laid over it. Rows keep their numbers until they are saved. */

import type { Schema } from "../api/client";
import { heading, type Units, unitName } from "../format";
import type { Cells, Edit, TableEdit, Value } from "./drafts";

export type Field = Schema["FormatField"];
export type Column = { key: string; title: string; numeric: boolean; fixed?: boolean };
export type Write = { row: number; column: string; value: Value };
export type Sheet = {
  name: string;
  columns: Column[];
  /** Whether rows can be added. If so, the last row is always a blank one to type in. */
  grows: boolean;
  rows: (edit: Edit) => number[];
  field: (row: number, column: string) => Field | undefined;
  stored: (row: number, column: string) => Value;
  edited: (edit: Edit, row: number, column: string) => Value | undefined;
  write: (edit: Edit, writes: Write[]) => Edit;
  /** The row and column of a problem in this table. */
  place: (problem: Schema["NetworkProblem"]) => [row: number | null, column: string | null];
};
type Stored = Schema["TableCells"]["columns"];

export const isNumeric = (field?: Field) => field?.type === "number" || field?.type === "whole";

const titleOf = ({ column, unit }: Field, units: Units) =>
  heading(column) + (unit ? ` (${unitName(unit, units)})` : "");

/** A cell that is back at its stored value is no edit. */
function withCell(cells: Cells | undefined, key: string, value: Value, stored: Value): Cells {
  const { [key]: _, ...others } = cells ?? {};
  return `${value ?? ""}` === `${stored ?? ""}` ? others : { ...others, [key]: value };
}

const editOf = (edit: Edit, table: string) => edit.tables[table] ?? { rows: {}, removed: [] };
const withTable = (edit: Edit, table: string, changed: TableEdit): Edit => ({
  ...edit,
  tables: { ...edit.tables, [table]: changed },
});

export function withoutRows(edit: Edit, table: string, numbers: number[]): Edit {
  const { rows, removed } = editOf(edit, table);
  return withTable(edit, table, { rows, removed: [...removed, ...numbers] });
}

function tableSheet(name: string, fields: Field[], cells: Stored, units: Units): Sheet {
  const size = Object.values(cells)[0]?.length ?? 0;
  const stored = (row: number, column: string) => cells[column]?.[row - 1] ?? null;
  // The columns in use come first, so that rows of the exported table paste straight in.
  const used = fields.filter(({ column }) => column in cells);
  return {
    name,
    grows: true,
    stored,
    columns: [...new Set([...used, ...fields])].map((field) => ({
      key: field.column,
      title: titleOf(field, units),
      numeric: isNumeric(field),
    })),
    rows(edit) {
      const { rows, removed } = editOf(edit, name);
      const gone = new Set(removed);
      const last = [...Object.keys(rows), ...removed].reduce<number>(
        (most, row) => Math.max(most, +row),
        size,
      );
      return Array.from({ length: last + 1 }, (_, i) => i + 1).filter((row) => !gone.has(row));
    },
    field: (_, column) => fields.find((field) => field.column === column),
    edited: (edit, row, column) => edit.tables[name]?.rows[row]?.[column],
    write(edit, writes) {
      const before = editOf(edit, name);
      const rows = { ...before.rows };
      for (const { row, column, value } of writes) {
        const changed = withCell(rows[row], column, value, stored(row, column));
        if (Object.keys(changed).length) rows[row] = changed;
        else delete rows[row];
      }
      return withTable(edit, name, { ...before, rows });
    },
    place: ({ row, column }) => [row, column],
  };
}

function settingsSheet(fields: Field[], cells: Stored, units: Units): Sheet {
  const at = (row: number) => fields[row - 1] as Field;
  function stored(row: number, column: string) {
    if (column === "value") return cells[at(row).column]?.[0] ?? null;
    return column === "setting" ? titleOf(at(row), units) : at(row).help;
  }
  return {
    name: "settings",
    grows: false,
    stored,
    columns: [
      { key: "setting", title: "Setting", numeric: false, fixed: true },
      { key: "value", title: "Value", numeric: false },
      { key: "meaning", title: "Meaning", numeric: false, fixed: true },
    ],
    rows: () => fields.map((_, index) => index + 1),
    field: (row, column) => (column === "value" ? at(row) : undefined),
    edited: (edit, row, column) => (column === "value" ? edit.settings[at(row).column] : undefined),
    write: (edit, writes) => ({
      ...edit,
      settings: writes.reduce(
        (cells, { row, value }) => withCell(cells, at(row).column, value, stored(row, "value")),
        edit.settings,
      ),
    }),
    place: ({ column }) => [fields.findIndex((f) => f.column === column) + 1 || null, "value"],
  };
}

export function sheetOf(
  table: Schema["FormatTable"],
  cells: Stored,
  network: Schema["NetworkDetail"],
  units: Units,
) {
  const fields = table.fields.filter(
    ({ column, planners }) => planners.includes(network.planner) || column in cells,
  );
  return table.name === "settings"
    ? settingsSheet(fields, cells, units)
    : tableSheet(table.name, fields, cells, units);
}

export function valueAt(sheet: Sheet, edit: Edit, row: number, column: string): Value {
  const edited = sheet.edited(edit, row, column);
  return edited === undefined ? sheet.stored(row, column) : edited;
}

/** Rows that match as stored stay in view, so that one does not vanish while it is mended. */
export function matching(sheet: Sheet, edit: Edit, search: string): number[] {
  const [rows, wanted] = [sheet.rows(edit), search.trim().toLowerCase()];
  if (!wanted) return rows;
  const holds = (value?: Value) => value != null && `${value}`.toLowerCase().includes(wanted);
  return rows.filter(
    (row) =>
      sheet.columns.some(
        ({ key }) => holds(sheet.stored(row, key)) || holds(sheet.edited(edit, row, key)),
      ) ||
      (sheet.grows && sheet.columns.every(({ key }) => sheet.stored(row, key) === null)),
  );
}

/** What a paste writes, from the first of `rows` and the column at `left`. It grows the table. */
export function pasted(sheet: Sheet, block: string[][], rows: number[], left: number): Write[] {
  const named = block[0]?.map((text) => {
    const name = text.trim().toLowerCase();
    return sheet.columns.find((c) =>
      [c.key, c.title, heading(c.key)].some((n) => n.toLowerCase() === name),
    );
  });
  const headed = block.length > 1 && named?.every(Boolean);
  const columns = headed && named ? named : sheet.columns.slice(left);
  const width = block[0]?.length ?? 0;
  if (width > columns.length) {
    throw new Error(
      `Nothing was pasted: ${width} columns were copied, and there is room for ${columns.length}.`,
    );
  }
  return block.slice(headed ? 1 : 0).flatMap((texts, down) => {
    const beyond = sheet.grows ? (rows.at(-1) ?? 0) + down - rows.length + 1 : undefined;
    const row = rows[down] ?? beyond;
    return texts.flatMap((text, across) => {
      const column = columns[across];
      return row && column && !column.fixed
        ? [{ row, column: column.key, value: text.trim() || null }]
        : [];
    });
  });
}
