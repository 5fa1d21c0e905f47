/** Cells as spreadsheets put them on the clipboard: tabs, line ends, and quotes around either. */

const CELL = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/gy;

export function parseCells(text: string): string[][] {
  const rows: string[][] = [];
  let row: string[] = [];
  for (const [, quoted, plain, end] of text.replace(/\r?\n$/, "").matchAll(CELL)) {
    row.push(quoted?.replaceAll('""', '"') ?? plain ?? "");
    if (end === "\t") continue;
    rows.push(row);
    row = [];
    if (!end) break;
  }
  return rows;
}

function written(value: unknown): string {
  // A spreadsheet would run a name that starts like a formula.
  const text = typeof value === "string" ? value.replace(/^[=+@-]/, " $&") : `${value ?? ""}`;
  return /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const writeCells = (rows: unknown[][]) =>
  rows.map((row) => row.map(written).join("\t")).join("\n");
