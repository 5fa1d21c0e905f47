import { History } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { ForPlanners } from "../accounts/me";
import type { Schema } from "../api/client";
import { useLoad } from "../api/hooks";
import { Blocks } from "../blocks/Blocks";
import { preloadPlotly } from "../blocks/plotly";
import { compareLink, MOST_COMPARED } from "../compare/calls";
import { moment } from "../format";
import { hasPlan } from "../runs/describe";
import { RunBadge } from "../runs/RunBadge";
import { Card, Heading, Page } from "../ui/Page";
import { Await } from "../ui/States";
import * as calls from "./calls";
import { ExperimentActions } from "./ExperimentActions";
import { StateBadge } from "./StateBadge";

type Experiment = Schema["Experiment"];
type Followed = { experiment: Experiment; view: Schema["ExperimentView"] };

/** Differs whenever the figures would. Drawing them takes time from the solvers. */
const progressOf = ({ id, kind, runs }: Experiment) =>
  [id, ...runs.map((run) => run.state + (kind === "race" ? Math.floor(run.seconds) : ""))].join();

async function follow(id: string, before?: Followed): Promise<Followed> {
  const experiment = await calls.get(id);
  const same = before && progressOf(before.experiment) === progressOf(experiment);
  return { experiment, view: same ? before.view : await calls.view(id) };
}

function Loaded({ experiment, view, reload }: Followed & { reload: () => void }) {
  const { version, latest_version, what_if, changes_in_words, runs } = experiment;
  const plans = runs.filter(hasPlan).map(({ id }) => id);
  const compare = plans.length > 1 && plans.length <= MOST_COMPARED && (
    <a class="button" href={compareLink(plans)}>
      Compare
    </a>
  );
  const detail = (
    <>
      <StateBadge experiment={experiment} />
      <span>
        Version {version} · {moment(experiment.created_at)}
        {runs[0]?.owner && ` · By ${runs[0].owner}`}
      </span>
      {changes_in_words.length > 0 && (
        <span>With {what_if ? `the what-if “${what_if.name}”` : changes_in_words.join("; ")}</span>
      )}
    </>
  );
  return (
    <>
      <Heading title={experiment.name} detail={detail}>
        <ExperimentActions key={experiment.id} experiment={experiment} reload={reload} />
      </Heading>
      {version < latest_version && (
        <p class="callout wary">
          <History size={18} />
          This is out of date: the network is now at version {latest_version}.{" "}
          <ForPlanners>Run it again to use that.</ForPlanners>
        </p>
      )}
      <p class="finding" role="status">
        {view.summary}
      </p>
      <Blocks blocks={view.blocks} units={experiment} />
      <Card
        title="Open a plan"
        note="Each run has a page of its own, with its map and tables."
        tools={compare}
      >
        <ul class="experiment-runs">
          {runs.map((run) => (
            <li key={run.id}>
              <a href={`/runs/${run.id}`}>{run.name}</a>
              <RunBadge run={run} />
            </li>
          ))}
        </ul>
      </Card>
    </>
  );
}

export function ExperimentPage({ id }: { id: string }) {
  const loaded = useLoad<Followed>(
    id,
    (): Promise<Followed> => follow(id, loaded.data),
    ({ experiment }) => experiment.state === "running",
  );
  useEffect(preloadPlotly, []);
  const experiment = loaded.data?.experiment;
  const network = `/networks/${experiment?.network_id}`;
  const trail = experiment && [
    { title: experiment.network_name, href: network },
    { title: "Sweeps and races", href: `${network}/experiments` },
  ];
  return (
    <Page title={experiment?.name ?? "Experiment"} trail={trail ?? []}>
      <Await loaded={loaded}>{(data) => <Loaded {...data} reload={loaded.reload} />}</Await>
    </Page>
  );
}
