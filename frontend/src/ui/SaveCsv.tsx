import { FileDown } from "lucide-preact";
import { useAction } from "../api/hooks";
import { IconButton } from "./IconButton";
import { Alert } from "./States";

/** As the server's `files/delimited.py` writes a cell, so that no spreadsheet runs a name. */
function written(value: unknown): string {
  const text = typeof value === "string" ? value.replace(/^'*[=+@-]/, "'$&") : `${value ?? ""}`;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

type Rows = unknown[][];

/** For a table that has no CSV route. `rows` gives the headings first, and numbers unrounded. */
export function SaveCsv({ title, rows }: { title: string; rows: () => Rows | Promise<Rows> }) {
  const save = useAction(async () => {
    const text = (await rows()).map((row) => `${row.map(written).join(",")}\r\n`).join("");
    // Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better off without.
    const mark = /\P{ASCII}/u.test(text) ? "\uFEFF" : "";
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([mark, text], { type: "text/csv" }));
    link.download = `${title}.csv`;
    link.click();
    URL.revokeObjectURL(link.href);
  });
  return (
    <>
      <IconButton icon={FileDown} label={`Save “${title}” as CSV`} onClick={() => save.run()} />
      <Alert error={save.error} />
    </>
  );
}
