/** The user's corrections to what was made of each sheet and column. */

import type { Schema } from "../api/client";

export type Mapping = Schema["Mapping"];
export type SheetMapping = Schema["SheetMapping"];
type Report = Schema["ValidationReport"];
export type Sheet = Schema["SheetSurvey"];

/** A user's header may be “constructor”, which every object inherits. */
export const own = <Value>(record: Record<string, Value> | undefined, key: string) =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

export const withSheet = (mapping: Mapping, name: string, sheet: SheetMapping): Mapping => ({
  sheets: { ...mapping.sheets, [name]: sheet },
});

const problemsOn = (sheet: Sheet, { problems }: Report) =>
  problems.filter((problem) => problem.sheet === sheet.name);

// What is left out for a known reason, such as notes or the user's choice, has only a notice.
export const isUnknown = (sheet: Sheet, report: Report) =>
  !sheet.table && problemsOn(sheet, report).some(({ severity }) => severity !== "notice");

export function unknownColumns(sheet: Sheet, report: Report) {
  if (!sheet.table || sheet.table === "settings") return [];
  const notices = problemsOn(sheet, report).filter(({ severity }) => severity === "notice");
  return sheet.columns.filter(
    ({ header, field, across, examples }) =>
      !field && !across && examples.length && !notices.some((n) => (n.column ?? "") === header),
  );
}

export const needsReview = ({ report, survey }: Schema["Preview"]) =>
  !report.valid ||
  !!survey?.sheets.some(
    (sheet) => isUnknown(sheet, report) || unknownColumns(sheet, report).length,
  );

/** With what the user saw left out now left out on purpose, so that the next file is not held up. */
export function accepted({ survey, mapping, report }: Schema["Preview"]): Mapping {
  return (survey?.sheets ?? []).reduce((all, sheet) => {
    const chosen = own(mapping.sheets, sheet.name);
    if (isUnknown(sheet, report)) return withSheet(all, sheet.name, { table: "" });
    const leftOut = unknownColumns(sheet, report).map((column) => [column.header, ""]);
    const columns = { ...chosen?.columns, ...Object.fromEntries(leftOut) };
    return leftOut.length ? withSheet(all, sheet.name, { ...chosen, columns }) : all;
  }, mapping);
}
