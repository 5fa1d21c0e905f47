import { Square } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useMayEnd } from "../accounts/me";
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
  if (!useMayEnd(run.owner)) return null;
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

/** The heading of a run that is under way. Its children follow the badge. */
export function LiveHeading(props: {
  run: Run;
  title: string;
  onStopped: () => void;
  children: ComponentChildren;
}) {
  const { run } = props;
  const detail = (
    <>
      <RunBadge run={run} />
      <span>{props.children}</span>
    </>
  );
  const title = run.state === "queued" ? "Waiting for a free solver…" : props.title;
  return (
    <>
      <Heading title={title} detail={detail}>
        <StopButton run={run} onStopped={props.onStopped} />
      </Heading>
      <progress
        class="time-used"
        aria-label="Time used"
        value={run.seconds}
        max={run.options.time_limit}
      />
    </>
  );
}

export function LiveSearch({ run, onStopped }: { run: Run; onStopped: () => void }) {
  const planner = usePlanner(run.planner);
  return (
    <>
      <LiveHeading run={run} title="Searching for the best plan…" onStopped={onStopped}>
        {methodTitle(run, planner)} method.
        {useMayEnd(run.owner) && " Stop at any time: the best plan so far is kept."}
      </LiveHeading>
      <div class="blocks">
        {run.message && <Note text={run.message} />}
        <Facts facts={searchFacts(run, planner)} />
        <Convergence run={run} />
      </div>
    </>
  );
}
