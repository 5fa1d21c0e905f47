import type { Schema } from "../api/client";
import { counted, heading } from "../format";
import { TONES } from "../networks/Problems";
import { Card } from "../ui/Page";

type Problem = Schema["NetworkProblem"];

const LISTED = 20;

const placeOf = ({ sheet, row, column }: Problem) =>
  [heading(sheet ?? ""), row && sheet !== "settings" && `row ${row}`, column]
    .filter(Boolean)
    .join(", ");

/** The errors and warnings of all tables, each a way to its cell. */
export function EditProblems(props: { problems: Problem[]; onSeek: (problem: Problem) => void }) {
  const problems = props.problems.filter(({ severity }) => severity !== "notice");
  if (!problems.length) return null;
  const more = problems.length > LISTED ? ` The first ${LISTED} are listed.` : "";
  return (
    <Card
      title={counted(problems.length, "problem")}
      note={`Errors must be mended before saving.${more}`}
    >
      <ul class="edit-problems">
        {problems.slice(0, LISTED).map((problem) => (
          <li key={JSON.stringify(problem)}>
            <span class={`badge ${TONES[problem.severity]}`}>{heading(problem.severity)}</span>
            <span>
              {problem.sheet && (
                <button type="button" class="link" onClick={() => props.onSeek(problem)}>
                  {placeOf(problem)}
                </button>
              )}{" "}
              {problem.message}
              <small>{problem.remedy}</small>
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
