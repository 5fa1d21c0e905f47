import { FlaskConical } from "lucide-preact";
import { useState } from "preact/hooks";
import { ForPlanners } from "../accounts/me";
import type { Run } from "../api/client";
import { Builder } from "./Builder";
import { useTrying } from "./TryChanges";

/** Says what a what-if made from a run starts from. */
export function StartingPoint({ run }: { run: Run }) {
  return (
    <small>
      It is solved as this plan was{run.changes.length > 0 && ", on top of this plan's changes"},
      and kept on the network's What-ifs tab.
      {run.latest_version > run.version &&
        ` The network has changed since this plan: its version ${run.latest_version} is used.`}
    </small>
  );
}

export function WhatIfButton({ run }: { run: Run }) {
  const [open, setOpen] = useState(false);
  const save = useTrying(run);
  return (
    <ForPlanners>
      <button type="button" class="button" onClick={() => setOpen(true)}>
        <FlaskConical size={16} />
        What if…
      </button>
      {open && (
        <Builder
          title="What if…"
          confirm="Solve"
          network={run.network_id}
          units={run}
          after={run.changes}
          save={save}
          onClose={() => setOpen(false)}
        >
          <StartingPoint run={run} />
        </Builder>
      )}
    </ForPlanners>
  );
}
