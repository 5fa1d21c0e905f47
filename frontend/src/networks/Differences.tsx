import { useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { cell, heading, number, percent } from "../format";
import { Card } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { SaveCsv } from "../ui/SaveCsv";
import { headers, Table } from "../ui/Table";

type Changed = Schema["TableDifferences"];

const PAGE_SIZE = 15;
const TONES = { changed: "wary", added: "good", removed: "bad" };
const CHANGES = ["changed", "added", "removed"] as const;

const typed = (value: unknown) =>
  value == null ? "blank" : cell(value, "number", { currency: "", unit: "" }, true);

function Values({ row, column }: { row: Schema["RowChange"]; column: string }) {
  const [before, after] = [row.before[column], row.after[column]];
  if (before == null && after == null) return null;
  return (
    <>
      {row.change !== "added" && <del>{typed(before)}</del>}
      {row.change === "changed" && " → "}
      {row.change !== "removed" && <ins>{typed(after)}</ins>}
    </>
  );
}

function Totals({ totals }: { totals: Schema["Total"][] }) {
  return (
    <dl class="properties totals">
      {totals.map(({ label, before, after }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            {number(before)} → {number(after)}
            {before > 0 && after !== before && (
              <small>
                {after > before ? "Up" : "Down"} {percent(Math.abs(after / before - 1))}
              </small>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function TableDifferences({ table }: { table: Changed }) {
  const [offset, setOffset] = useState(0);
  const { keys, rows } = table;
  const values = table.values.filter((c) => rows.some((r) => c in r.before || c in r.after));
  const counts = [...CHANGES, "unchanged" as const]
    .filter((word) => table[word])
    .map((word) => `${number(table[word])} ${word}`);
  const cut = table.changed + table.added + table.removed > rows.length;
  const note = `${counts.join(", ")}.${cut ? " The first of each kind are listed." : ""}`;
  const title = `Changes to ${table.table.replaceAll("_", " ")}`;
  const head = headers(["Change", ...[...keys, ...values].map(heading)], values.map(heading));
  const saved = () => [
    [
      "Change",
      ...keys.map(heading),
      ...values.map(heading).flatMap((name) => [`${name} before`, `${name} after`]),
    ],
    ...rows.map((row) => [
      heading(row.change),
      ...keys.map((key) => row.key[key]),
      ...values.flatMap((column) => [row.before[column], row.after[column]]),
    ]),
  ];
  return (
    <Card title={title} note={note} tools={<SaveCsv title={title} rows={saved} />}>
      {table.totals.length > 0 && <Totals totals={table.totals} />}
      <Table label={title} head={head}>
        {rows.slice(offset, offset + PAGE_SIZE).map((row) => (
          <tr key={rows.indexOf(row)}>
            <td>
              <span class={`badge ${TONES[row.change]}`}>{heading(row.change)}</span>
            </td>
            {keys.map((key) => (
              <td key={key}>{row.key[key] ?? <span class="muted">all</span>}</td>
            ))}
            {values.map((column) => (
              <td key={column} class="numeric">
                <Values row={row} column={column} />
              </td>
            ))}
          </tr>
        ))}
      </Table>
      <Pager offset={offset} limit={PAGE_SIZE} total={rows.length} onMove={setOffset} />
    </Card>
  );
}

/** What differs between two networks, a card for each table. */
export function Differences({ tables }: { tables: Changed[] }) {
  return (
    <>
      {tables.map((table) => (
        <TableDifferences key={`${table.table} ${table.rows.length}`} table={table} />
      ))}
    </>
  );
}
