import { Download, GitCompareArrows, Info, Plus, TriangleAlert } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import * as calls from "../api/calls";
import { isActive, type Run, type Schema } from "../api/client";
import { useLoad } from "../api/hooks";
import { Blocks } from "../blocks/Blocks";
import { Controls } from "../blocks/Controls";
import { Heading, Page } from "../ui/Page";
import { Alert, Empty, Loading } from "../ui/States";
import { AddRun } from "./AddRun";
import { compareLink, comparison, MOST_COMPARED, reportLink } from "./calls";
import { Lineup } from "./Lineup";

/** A run that is gone is left out, so that the page can still offer to drop it. */
async function loadRuns(ids: string[]): Promise<Run[]> {
  const answers = await Promise.allSettled(ids.map(calls.run));
  return answers.flatMap((answer) => (answer.status === "fulfilled" ? [answer.value] : []));
}

function Proof({ proof, settled }: Schema["Verdict"]) {
  if (!proof) return null;
  return (
    <p class={settled ? "callout" : "callout wary"}>
      {settled ? <Info size={18} /> : <TriangleAlert size={18} />}
      {proof}
    </p>
  );
}

export function ComparePage(_: object) {
  const { query, route } = useLocation();
  const ids = [...new Set((query.runs ?? "").split(",").filter(Boolean))];
  const against = /^\d$/.test(query.against ?? "") ? Number(query.against) : 0;
  const [adding, setAdding] = useState(false);

  const underWay = (runs: Run[]) => runs.filter((run) => isActive(run.state)).length;
  const runs =
    useLoad(
      ids.join(),
      () => loadRuns(ids),
      (found) => underWay(found) > 0,
    ).data ?? [];
  // The comparison is asked for again as each run ends.
  const loaded = useLoad(`${ids} ${against} ${underWay(runs)}`, async () => ({
    ids: ids.join(),
    view: ids.length > 1 ? await comparison(ids, against) : undefined,
  }));
  const view = loaded.data?.ids === ids.join() && !loaded.error ? loaded.data.view : undefined;

  const first = runs.find(({ id }) => id === ids[0]);
  const trail = first ? [{ title: first.network_name, href: `/networks/${first.network_id}` }] : [];
  const show = (others: string[]) => route(compareLink(others), true);
  return (
    <Page title="Compare" trail={trail}>
      <Heading title={view?.verdict.text ?? "Compare runs"}>
        {view && (
          <a class="button" href={reportLink(ids)} download>
            <Download size={16} />
            Download report
          </a>
        )}
        {ids.length < MOST_COMPARED && (
          <button
            type="button"
            class={ids.length < 2 ? "button primary" : "button"}
            onClick={() => setAdding(true)}
          >
            <Plus size={16} />
            Add a run
          </button>
        )}
      </Heading>
      <Alert error={loaded.error} />
      {view && <Proof {...view.verdict} />}
      {ids.length > 0 && (
        <Lineup
          ids={ids}
          runs={new Map(runs.map((run) => [run.id, run]))}
          labels={view?.labels}
          onChange={show}
        />
      )}
      {ids.length < 2 && (
        <Empty icon={GitCompareArrows} title="A comparison takes two runs or more">
          <p>Add a run of any version, what-if or network of the same planner.</p>
        </Empty>
      )}
      {ids.length > 1 && !view && !loaded.error && <Loading />}
      {view && (
        <>
          <Controls
            controls={view.controls}
            given={query}
            onChange={(name, value) => route(`${compareLink(ids)}&${name}=${value}`, true)}
          />
          <div class="compared">
            <Blocks key={ids.join()} blocks={view.blocks} units={view} stale={loaded.stale} />
          </div>
        </>
      )}
      {adding && (
        <AddRun
          like={first}
          taken={ids}
          onAdd={(id) => {
            setAdding(false);
            show([...ids, id]);
          }}
          onClose={() => setAdding(false)}
        />
      )}
    </Page>
  );
}
