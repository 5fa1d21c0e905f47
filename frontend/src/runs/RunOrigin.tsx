import { History } from "lucide-preact";
import { useLocation } from "preact-iso";
import { ForPlanners, useMayEnd } from "../accounts/me";
import * as calls from "../api/calls";
import type { Run, Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { Housekeeping } from "../ui/Housekeeping";
import { Alert, Spinner } from "../ui/States";

const LISTED = 4;

const solveLatest = (run: Run) =>
  run.what_if_id && !run.front && !run.experiment_id
    ? calls.solveWhatIf(run.what_if_id, run.options as Schema["Options"])
    : calls.copyRun(run.id, { latest: true });

function Changes({ words }: { words: string[] }) {
  if (words.length <= LISTED) return <span>With changes: {words.join("; ")}</span>;
  return (
    <details class="advanced">
      <summary>With {words.length} changes</summary>
      {words.join("; ")}
    </details>
  );
}

/** What a run is called, and which network it solved. */
export function RunOrigin({ run, onAmended }: { run: Run; onAmended: () => void }) {
  const { route } = useLocation();
  const open = ({ id }: Run) => route(`/runs/${id}`);
  const solve = useAction(() => solveLatest(run).then(open));
  const mayEnd = useMayEnd(run.kind === "point" ? null : run.owner);
  const network = `/networks/${run.network_id}`;
  const remove = () => calls.deleteRun(run.id).then(() => route(`${network}/runs`, true));
  return (
    <>
      <div class="run-origin">
        <div class="detail">
          {run.name && <b>{run.name}</b>}
          {run.archived && <span class="badge">Archived</span>}
          <a href={`${network}/history/${run.version}`}>Version {run.version}</a>
          {run.owner && run.kind !== "point" && <span>By {run.owner}</span>}
          {run.changes.length > 0 && <Changes words={run.changes_in_words} />}
        </div>
        <Housekeeping
          noun="run"
          item={run}
          copying={`Version ${run.version} is solved again, with the same options and changes.`}
          deleting="The run will be deleted, with its plan and studies."
          amend={(amendment) => calls.amendRun(run.id, amendment).then(onAmended)}
          copy={(name) => calls.copyRun(run.id, {}, { name }).then(open)}
          remove={mayEnd && !run.experiment_id ? remove : undefined}
        />
      </div>
      {run.version < run.latest_version && (
        <p class="callout wary">
          <History size={18} />
          <span>
            Out of date: this run solved version {run.version}, and the network is at version{" "}
            {run.latest_version}.{" "}
            <ForPlanners>
              <button type="button" class="link" onClick={() => solve.run()}>
                Solve the latest
              </button>
            </ForPlanners>
          </span>
          {solve.busy && <Spinner />}
        </p>
      )}
      <Alert error={solve.error} />
    </>
  );
}
