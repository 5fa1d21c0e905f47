import { SlidersHorizontal, StepForward } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners } from "../accounts/me";
import * as calls from "../api/calls";
import type { Run } from "../api/client";
import { useAction } from "../api/hooks";
import { Alert, Spinner } from "../ui/States";
import { startAgain } from "./again";
import { OptionsDialog } from "./OptionsDialog";
import type { Options } from "./options";

const PROOF_GAP = 1e-4;

export function KeepSearching({ run, label = "Keep searching" }: { run: Run; label?: string }) {
  const { route } = useLocation();
  const [advanced, setAdvanced] = useState(false);
  // A run that ended without an outcome has nothing to go on from.
  const start = (options: Options) =>
    run.plan
      ? calls.keepSearching(run.id, options)
      : startAgain(run, { ...options, kind: "solve" });
  // With a target that is met already, the search would end at once.
  const options = { ...run.options, gap: Math.min(run.options.gap ?? PROOF_GAP, PROOF_GAP) };
  const goOn = useAction(async () => route(`/runs/${(await start(options)).id}`));
  // The same aim again would be refused again, or again have no plan.
  const futile = run.refused || run.plan?.status === "infeasible";
  return (
    <ForPlanners>
      <button
        type="button"
        class={futile ? "button primary" : "button"}
        onClick={() => setAdvanced(true)}
      >
        <SlidersHorizontal size={16} />
        {futile ? "Change the limits" : "Advanced"}
      </button>
      {!futile && (
        <button type="button" class="button primary" onClick={() => goOn.run()}>
          {goOn.busy ? <Spinner /> : <StepForward size={16} />}
          {label}
        </button>
      )}
      <Alert error={goOn.error} />
      {advanced && (
        <OptionsDialog
          title="Method and limits"
          confirm={futile ? "Solve" : label}
          planner={run.planner}
          initial={options}
          start={start}
          onClose={() => setAdvanced(false)}
        />
      )}
    </ForPlanners>
  );
}
