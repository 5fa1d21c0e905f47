import { useEffect } from "preact/hooks";
import * as calls from "../api/calls";
import { isActive, type Run } from "../api/client";
import { useLoad } from "../api/hooks";
import { preloadPlotly } from "../blocks/plotly";
import { Front } from "../fronts/Front";
import { Page } from "../ui/Page";
import { Await } from "../ui/States";
import { hasPlan } from "./describe";
import { LiveSearch } from "./LiveSearch";
import { NoPlan } from "./NoPlan";
import { Plan } from "./Plan";
import { RunOrigin } from "./RunOrigin";

function titleOf(run?: Run): string {
  if (run?.front) return "Front";
  if (run && isActive(run.state)) return "Solving";
  return run && hasPlan(run) ? "Plan" : "Run";
}

export function RunPage({ id, tab }: { id: string; tab?: string }) {
  const loaded = useLoad(
    id,
    () => calls.run(id),
    (run) => isActive(run.state),
  );
  useEffect(preloadPlotly, []);
  const run = loaded.data;
  const trail = run ? [{ title: run.network_name, href: `/networks/${run.network_id}` }] : [];
  if (run?.experiment_id)
    trail.push({ title: "Experiment", href: `/experiments/${run.experiment_id}` });
  if (run?.kind === "point") trail.push({ title: "Front", href: `/runs/${run.parent_id}` });
  return (
    <Page title={titleOf(run)} trail={trail}>
      <p class="unseen" role="status">
        {run && !isActive(run.state) && "The search has ended."}
      </p>
      {run && <RunOrigin run={run} onAmended={loaded.reload} />}
      <Await loaded={loaded}>
        {(run) => {
          if (run.front && (run.front.plans || isActive(run.state))) {
            return <Front run={run} front={run.front} tab={tab} onStopped={loaded.reload} />;
          }
          if (isActive(run.state)) return <LiveSearch run={run} onStopped={loaded.reload} />;
          return hasPlan(run) ? <Plan run={run} tab={tab} /> : <NoPlan run={run} />;
        }}
      </Await>
    </Page>
  );
}
