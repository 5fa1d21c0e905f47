import { FlaskConical } from "lucide-preact";
import { useLocation } from "preact-iso";
import { ForPlanners } from "../accounts/me";
import type { Run } from "../api/client";
import { useAction } from "../api/hooks";
import { Alert, Spinner } from "../ui/States";
import * as calls from "./calls";

/** Solves a run's network again with more changes, and opens the new run. */
export function useTrying(run: Run) {
  const { route } = useLocation();
  return async (name: string, changes: calls.Change[]) =>
    route(`/runs/${(await calls.tryChanges(run.id, { name, changes })).id}`);
}

export function TryChanges(props: {
  run: Run;
  name: string;
  changes: calls.Change[];
  label?: string;
}) {
  const { run } = props;
  const trying = useAction(useTrying(run));
  const name = run.changes.length && run.name ? `${run.name}; ${props.name}` : props.name;
  return (
    <ForPlanners>
      <button
        type="button"
        class="button"
        onClick={() => trying.run(name.length > 200 ? "" : name, props.changes)}
      >
        {trying.busy ? <Spinner /> : <FlaskConical size={16} />}
        {props.label ?? "Try it"}
      </button>
      <Alert error={trying.error} />
    </ForPlanners>
  );
}
