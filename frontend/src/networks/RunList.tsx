import { Columns3 } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners } from "../accounts/me";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import { isActive, type Run, type Schema } from "../api/client";
import { useLoad } from "../api/hooks";
import { duration, moment } from "../format";
import { objectiveOf } from "../runs/aims";
import { hasPlan, methodTitle } from "../runs/describe";
import { RunBadge } from "../runs/RunBadge";
import { RunResult } from "../runs/RunResult";
import { Finder, NoneFound, useFinder } from "../ui/Finder";
import { Pager } from "../ui/Pager";
import { SaveCsv } from "../ui/SaveCsv";
import { Await } from "../ui/States";
import { headers, Table } from "../ui/Table";

const titleOf = (run: Run) => run.name || moment(run.created_at);

function originOf(run: Run): string {
  const version = `Version ${run.version}${run.version < run.latest_version ? ", out of date" : ""}`;
  const [first, ...more] = run.changes_in_words;
  const changes = more.length ? `${first}, and ${more.length} more` : first;
  const parts = [
    run.name && moment(run.created_at),
    run.owner && `By ${run.owner}`,
    run.latest_version > 1 && version,
    changes,
  ];
  return parts.filter(Boolean).join(" · ");
}

function runRows(runs: Run[], planner: ReturnType<typeof usePlanner>) {
  return [
    [
      "Run",
      "Started",
      "Version",
      "Changes",
      "State",
      "Method",
      "Objective",
      "Value",
      "Gap",
      "Seconds",
    ],
    ...runs.map((run) => [
      run.name,
      run.created_at,
      run.version,
      run.changes_in_words.join("; "),
      (run.front ?? run.plan)?.status ?? run.state,
      methodTitle(run, planner),
      run.front ? "Front" : objectiveOf(run, planner).title,
      run.plan?.objective,
      run.plan?.gap,
      run.seconds,
    ]),
  ];
}

export function RunList({ network }: { network: Schema["NetworkDetail"] }) {
  const { route } = useLocation();
  const planner = usePlanner(network.planner);
  const finder = useFinder(15);
  const [chosen, setChosen] = useState<string[]>([]);
  const runs = useLoad(
    finder.key,
    () => calls.runs(network.id, finder.query),
    (page) => page.items.some((run) => isActive(run.state)),
  );
  const toggle = (id: string) =>
    setChosen(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]);
  async function allRows() {
    const all: Run[] = [];
    for (let more = true; more; ) {
      const page = await calls.runs(network.id, {
        ...finder.query,
        offset: all.length,
        limit: 1000,
      });
      all.push(...page.items);
      more = page.items.length > 0 && all.length < page.total;
    }
    return runRows(all, planner);
  }
  const numeric = [planner.objectives.length ? "Result" : planner.objective, "Time"];
  const head = headers(["Compare", "Run", "Outcome", "Method", ...numeric], numeric);
  return (
    <Await loaded={runs}>
      {(page) => (
        <div class="card">
          <Finder noun="runs" finder={finder}>
            <span class="actions">
              <span class="muted">
                {chosen.length < 2 ? "Tick two or more" : `${chosen.length} ticked`}
              </span>
              <button
                type="button"
                class="button primary"
                aria-disabled={chosen.length < 2}
                onClick={() => chosen.length > 1 && route(`/compare?runs=${chosen.join(",")}`)}
              >
                <Columns3 size={16} />
                Compare
              </button>
              {page.total > 0 && <SaveCsv title="Runs" rows={allRows} />}
            </span>
          </Finder>
          {page.total ? (
            <Table label="Runs" head={head}>
              {page.items.map((run) => (
                <tr key={run.id}>
                  <td class="tick">
                    <input
                      type="checkbox"
                      aria-label={`Compare ${titleOf(run)}`}
                      disabled={!hasPlan(run)}
                      checked={chosen.includes(run.id)}
                      onChange={() => toggle(run.id)}
                    />
                  </td>
                  <td class="wordy">
                    <a href={`/runs/${run.id}`}>{titleOf(run)}</a>
                    <small>{originOf(run)}</small>
                  </td>
                  <td>
                    <RunBadge run={run} />
                  </td>
                  <td>{methodTitle(run, planner)}</td>
                  <td class="numeric">
                    <RunResult run={run} />
                  </td>
                  <td class="numeric">{duration(run.seconds)}</td>
                </tr>
              ))}
            </Table>
          ) : (
            <NoneFound finder={finder}>
              No runs yet. <ForPlanners>Press Solve to find the best plan.</ForPlanners>
            </NoneFound>
          )}
          <Pager {...page} onMove={finder.move} />
        </div>
      )}
    </Await>
  );
}
