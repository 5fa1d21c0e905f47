/** The user's corrections to what was made of each sheet and column. */

import type { Schema } from "../api/client";

export type Mapping = Schema["Mapping"];
export type SheetMapping = Schema["SheetMapping"];
export type Sheet = Schema["SheetSurvey"];

/** A user's header may be “constructor”, which every object inherits. */
export const own = <Value>(record: Record<string, Value> | undefined, key: string) =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

export const withSheet = (mapping: Mapping, name: string, sheet: SheetMapping): Mapping => ({
  sheets: { ...mapping.sheets, [name]: sheet },
});

export const isUnknown = (sheet: Sheet, chosen?: SheetMapping) =>
  !sheet.table && chosen?.table !== "" && sheet.rows > 0;

/** The columns that were left out without the user having said so. */
export const unknownColumns = (sheet: Sheet, chosen?: SheetMapping) =>
  sheet.table && sheet.table !== "settings"
    ? sheet.columns.filter((c) => !c.field && !c.across && own(chosen?.columns, c.header) !== "")
    : [];

export const needsReview = ({ report, survey, mapping }: Schema["Preview"]) =>
  !report.valid ||
  !!survey?.sheets.some((sheet) => {
    const chosen = own(mapping.sheets, sheet.name);
    return isUnknown(sheet, chosen) || unknownColumns(sheet, chosen).length > 0;
  });

/** With what the user saw left out now left out on purpose, so that the next file is not held up. */
export function accepted({ survey, mapping }: Schema["Preview"]): Mapping {
  return (survey?.sheets ?? []).reduce((all, sheet) => {
    const chosen = own(mapping.sheets, sheet.name);
    if (isUnknown(sheet, chosen)) return withSheet(all, sheet.name, { table: "" });
    const leftOut = unknownColumns(sheet, chosen).map((column) => [column.header, ""]);
    const columns = { ...chosen?.columns, ...Object.fromEntries(leftOut) };
    return leftOut.length ? withSheet(all, sheet.name, { ...chosen, columns }) : all;
  }, mapping);
}
