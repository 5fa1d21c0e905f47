import { useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { counted, heading, NONE } from "../format";
import { Card } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { SaveCsv } from "../ui/SaveCsv";
import { headers, Table } from "../ui/Table";

type Report = { problems: Schema["NetworkProblem"][]; unlisted: number };

const PAGE_SIZE = 50;
export const TONES = { error: "bad", warning: "wary", notice: "busy" };
const PLACE = ["Kind", "Sheet", "Row", "Column", "Value"];

export function Problems({ problems, unlisted }: Report) {
  const [offset, setOffset] = useState(0);
  const counts = Object.keys(TONES).flatMap((severity) => {
    const count = problems.filter((problem) => problem.severity === severity).length;
    return count ? [counted(count, severity)] : [];
  });
  const more = unlisted
    ? ` ${counted(unlisted, "more problem")} of the same columns not listed.`
    : "";
  const note = `An error blocks solving, a warning looks wrong, and a notice says what was done.${more}`;
  const rows = () => [
    [...PLACE, "Problem", "Remedy"],
    ...problems.map((p) => [
      heading(p.severity),
      p.sheet,
      p.row,
      p.column,
      p.value,
      p.message,
      p.remedy,
    ]),
  ];
  return (
    <Card title={counts.join(", ")} note={note} tools={<SaveCsv title="Problems" rows={rows} />}>
      <Table label="Problems" head={headers([...PLACE, "Problem and remedy"], ["Row"])}>
        {problems.slice(offset, offset + PAGE_SIZE).map((problem) => (
          <tr key={JSON.stringify(problem)}>
            <td>
              <span class={`badge ${TONES[problem.severity]}`}>{heading(problem.severity)}</span>
            </td>
            <td>{problem.sheet ?? NONE}</td>
            <td class="numeric">{problem.row ?? NONE}</td>
            <td>{problem.column ?? NONE}</td>
            <td>{problem.value ? <code>{problem.value}</code> : NONE}</td>
            <td>
              {problem.message}
              <small>{problem.remedy}</small>
            </td>
          </tr>
        ))}
      </Table>
      <Pager offset={offset} limit={PAGE_SIZE} total={problems.length} onMove={setOffset} />
    </Card>
  );
}
