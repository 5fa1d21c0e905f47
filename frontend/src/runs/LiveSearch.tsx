import { Square } from "lucide-preact";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import type { Run } from "../api/client";
import { useAction } from "../api/hooks";
import { Facts, Note } from "../blocks/Blocks";
import { Heading } from "../ui/Page";
import { Alert, Spinner } from "../ui/States";
import { Convergence } from "./Convergence";
import { methodTitle, searchFacts } from "./describe";
import { RunBadge } from "./RunBadge";

export function StopButton({ run, onStopped }: { run: Run; onStopped: () => void }) {
  const stop = useAction(() => calls.stop(run.id).then(onStopped));
  const stopping = stop.busy || run.stop_requested;
  return (
    <>
      <button type="button" class="button" onClick={() => stop.run()}>
        {stopping ? <Spinner /> : <Square size={13} fill="currentColor" />}
        {stopping ? "Stopping…" : "Stop"}
      </button>
      <Alert error={stop.error} />
    </>
  );
}

export function LiveSearch({ run, onStopped }: { run: Run; onStopped: () => void }) {
  const planner = usePlanner(run.planner);
  const detail = (
    <>
      <RunBadge run={run} />
      <span>
        {methodTitle(run, planner)} method. Stop at any time: the best plan so far is kept.
      </span>
    </>
  );
  const title =
    run.state === "queued" ? "Waiting for a free solver…" : "Searching for the best plan…";
  return (
    <>
      <Heading title={title} detail={detail}>
        <StopButton run={run} onStopped={onStopped} />
      </Heading>
      <progress
        class="time-used"
        aria-label="Time used"
        value={run.seconds}
        max={run.options.time_limit}
      />
      <div class="blocks">
        {run.message && <Note text={run.message} />}
        <Facts facts={searchFacts(run, planner)} />
        <Convergence run={run} />
      </div>
    </>
  );
}
