import { ArrowLeft, X } from "lucide-preact";
import type { Run } from "../api/client";
import { RunBadge } from "../runs/RunBadge";

export const runTitle = (run: Run) =>
  run.name || run.changes_in_words.join("; ") || (run.kind === "point" ? "Front plan" : "Base");

function Facts({ run, label }: { run: Run; label: string }) {
  const changes = run.changes_in_words.join("; ");
  return (
    <>
      <small>
        {run.network_name}, version {run.version}
        {run.version < run.latest_version && ` of ${run.latest_version}`}
      </small>
      {changes && changes !== label && <small>{changes}</small>}
      <RunBadge run={run} />
    </>
  );
}

/** The runs of a comparison, to reorder or drop. One that is not in `runs` could not be loaded. */
export function Lineup(props: {
  ids: string[];
  runs: Map<string, Run>;
  labels?: string[];
  onChange: (ids: string[]) => void;
}) {
  const { ids, onChange } = props;
  function moveUp(position: number) {
    const moved = [...ids];
    moved.splice(position - 1, 0, ...moved.splice(position, 1));
    onChange(moved);
  }
  return (
    <ol class="lineup" aria-label="Runs compared">
      {ids.map((id, position) => {
        const run = props.runs.get(id);
        const label = props.labels?.[position] ?? (run ? runTitle(run) : `Run ${position + 1}`);
        return (
          <li key={id} class="card">
            <div>
              <small>{position ? `Run ${position + 1}` : "Run 1, the reference"}</small>
              <a href={`/runs/${id}`}>{label}</a>
              {run && <Facts run={run} label={label} />}
            </div>
            <div class="tools">
              {position > 0 && (
                <button
                  type="button"
                  class="icon-button"
                  aria-label={`Move “${label}” earlier`}
                  title="Move earlier"
                  onClick={() => moveUp(position)}
                >
                  <ArrowLeft size={16} />
                </button>
              )}
              <button
                type="button"
                class="icon-button"
                aria-label={`Drop “${label}”`}
                title="Drop from the comparison"
                onClick={() => onChange(ids.filter((other) => other !== id))}
              >
                <X size={16} />
              </button>
            </div>
          </li>
        );
      })}
    </ol>
  );
}
