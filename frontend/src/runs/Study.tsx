import { Calculator, Play } from "lucide-preact";
import { ForPlanners, useMayPlan } from "../accounts/me";
import * as calls from "../api/calls";
import { isActive, type Run } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { Blocks } from "../blocks/Blocks";
import { duration } from "../format";
import { Alert, Await, Empty, Spinner } from "../ui/States";
import { StopButton } from "./LiveSearch";

/** An analysis that takes solves of its own, and so is computed on request. */
export function Study({ run, name }: { run: Run; name: string }) {
  const study = useLoad(
    name,
    () => calls.study(run.id, name),
    ({ state }) => isActive(state),
  );
  const asker = useMayPlan() ? "you ask" : "a planner asks";
  const start = useAction(async () => {
    const last = study.data?.run;
    // One that ran out of time gets twice as much.
    const more = last
      ? { time_limit: Math.max(last.options.time_limit ?? 0, 2 * last.seconds) }
      : {};
    await calls.startStudy(run.id, name, more);
    study.reload();
  });
  return (
    <Await loaded={study}>
      {({ title, help, state, blocks, run: job }) =>
        state === "done" ? (
          <Blocks blocks={blocks} units={run} />
        ) : (
          <Empty icon={Calculator} title={title}>
            <p>{help}</p>
            {job && isActive(state) ? (
              <>
                <span class="badge busy">
                  <Spinner />
                  {job.message ||
                    (state === "queued" ? "Waiting" : `Computing: ${duration(job.seconds)}`)}
                </span>
                <StopButton run={job} onStopped={study.reload} />
              </>
            ) : (
              <>
                <p>
                  {job
                    ? (job.error ?? "It ended before it had a result.")
                    : `It takes further solves, so it is computed when ${asker}.`}
                </p>
                <ForPlanners>
                  <button type="button" class="button primary" onClick={() => start.run()}>
                    {start.busy ? <Spinner /> : <Play size={16} fill="currentColor" />}
                    {job ? "Try again" : "Compute"}
                  </button>
                </ForPlanners>
              </>
            )}
            <Alert error={start.error} />
          </Empty>
        )
      }
    </Await>
  );
}
