import { Box } from "lucide-preact";
import { useLocation } from "preact-iso";
import * as calls from "../api/calls";
import type { Run } from "../api/client";
import { useAction, useLoad, useSettled } from "../api/hooks";
import { Facts } from "../blocks/Blocks";
import { Chart } from "../blocks/Chart";
import { hasWebGl } from "../blocks/plotly";
import type { Objective } from "../runs/aims";
import { Alert, Await, Empty } from "../ui/States";
import { Tabs } from "../ui/Tabs";
import { Comparison } from "./Comparison";
import { Limits } from "./Limits";
import { Balanced, Points } from "./Points";

const CHARTS = [
  { name: "pairs", title: "In pairs" },
  { name: "3d", title: "In 3D" },
  { name: "parallel", title: "Parallel coordinates" },
] as const;

/** Changes the address. A blank value takes its name out. */
export type Choose = (changes: Record<string, string>) => void;

/** A front to narrow, compare and open. Every choice lives in the address, so a link keeps it. */
export function Explorer(props: { run: Run; objectives: Objective[]; tab?: string }) {
  const { run, objectives } = props;
  const { path, query, route } = useLocation();
  const withChoices = (to: string, choices: Record<string, string>) => {
    const search = new URLSearchParams(Object.entries(choices).filter(([, value]) => value));
    return search.size ? `${to}?${search}` : to;
  };
  const choose: Choose = (changes) => route(withChoices(path, { ...query, ...changes }), true);
  const tabs = CHARTS.map((tab) => ({
    ...tab,
    href: withChoices(`/runs/${run.id}/${tab.name}`, query),
  }));
  const chart = CHARTS.find(({ name }) => name === props.tab)?.name ?? "pairs";
  const limits: Record<string, number> = Object.fromEntries(
    objectives
      .map(({ limit }) => [limit, Number(query[limit] || Number.NaN)])
      .filter(([, value]) => Number.isFinite(value)),
  );
  const asked = { chart, ...limits, base: query.base, other: query.other };
  // The front's seconds change whenever its points do.
  const key = useSettled(JSON.stringify([asked, run.front?.seconds]), 40);
  const view = useLoad(key, () => calls.frontView(run.id, asked));

  const open = useAction(async (point: string) =>
    route(`/runs/${(await calls.openPoint(run.id, point)).id}`),
  );

  return (
    <Await loaded={view}>
      {({ points, charts, comparison, metrics }) => {
        const shared = { points, objectives, units: run };
        return (
          <>
            <Alert error={open.error} />
            <Balanced {...shared} onOpen={open.run} />
            <Limits {...shared} limits={limits} onChange={choose} />
            <Tabs label="Views of the front" tabs={tabs} current={chart} />
            <div class="blocks front" aria-busy={view.stale}>
              {chart === "3d" && !hasWebGl() ? (
                <Empty icon={Box} title="This browser cannot draw in 3D">
                  <p>WebGL is off or missing. The other two views show the same plans.</p>
                </Empty>
              ) : (
                charts.map((block) => <Chart key={block.title} {...block} onPick={open.run} />)
              )}
              {comparison && <Comparison {...shared} comparison={comparison} onChange={choose} />}
              <Points {...shared} onOpen={open.run} />
              <h2>How good the front is</h2>
              <Facts facts={metrics} />
            </div>
          </>
        );
      }}
    </Await>
  );
}
