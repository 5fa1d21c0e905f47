import { useLocation } from "preact-iso";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import type { Run, Schema } from "../api/client";
import { useLoad } from "../api/hooks";
import { CompareWith } from "../compare/CompareWith";
import { Await } from "../ui/States";
import { Tabs } from "../ui/Tabs";
import { WhatIfButton } from "../whatifs/WhatIfButton";
import { objectiveOf } from "./aims";
import { KeepSearching } from "./KeepSearching";
import { PlanView } from "./PlanView";
import { RollForward } from "./RollForward";
import { RunDownloads, RunNotes } from "./RunExtras";
import { RunHeading } from "./RunHeading";
import { SearchDetails } from "./SearchDetails";
import { Study } from "./Study";

const SEARCH = { name: "convergence", title: "Convergence" };

/** The decision stands out from what it costs. */
function Verdict({ summary, objective }: { summary: string; objective: string }) {
  const split = summary.lastIndexOf(`. ${objective} `) + 1 || summary.length;
  return (
    <>
      {summary.slice(0, split)}
      <span class="verdict-rest">{summary.slice(split)}</span>
    </>
  );
}

function PlanTabs({ run, views, tab }: { run: Run; views: Schema["ViewName"][]; tab?: string }) {
  const { studies } = usePlanner(run.planner);
  // The choices go along, so that one scenario can be followed from tab to tab.
  const choices = new URLSearchParams(useLocation().query).toString();
  const tabs = [...views, ...studies, SEARCH].map(({ name, title }) => ({
    name,
    title,
    href: `/runs/${run.id}/${name}${choices && `?${choices}`}`,
  }));
  const current = (tabs.find(({ name }) => name === tab) ?? views[0] ?? SEARCH).name;
  const isStudy = studies.some(({ name }) => name === current);
  const Content = isStudy ? Study : current === SEARCH.name ? SearchDetails : PlanView;
  return (
    <>
      <Tabs label="Views of the plan" tabs={tabs} current={current} />
      <Content key={current} run={run} name={current} />
    </>
  );
}

export function Plan({ run, tab }: { run: Run; tab?: string }) {
  const plan = run.plan as Schema["PlanHeadline"];
  const planner = usePlanner(run.planner);
  const objective = objectiveOf(run, planner).title;
  const views = useLoad(run.id, () => calls.views(run.id));
  return (
    <>
      <RunHeading run={run} title={<Verdict summary={plan.summary} objective={objective} />}>
        <RunDownloads run={run} workbook="Every table of the plan, for Excel" />
        <WhatIfButton run={run} />
        <CompareWith run={run} />
        {planner.rolls_forward && <RollForward run={run} />}
        {plan.status !== "optimal" && <KeepSearching run={run} />}
      </RunHeading>
      <RunNotes run={run} kept="this is its last good plan" notes={plan.notes} />
      <Await loaded={views}>{(names) => <PlanTabs run={run} views={names} tab={tab} />}</Await>
    </>
  );
}
