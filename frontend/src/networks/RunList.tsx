import { Play } from "lucide-preact";
import { useState } from "preact/hooks";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import { isActive, type Schema } from "../api/client";
import { useLoad } from "../api/hooks";
import { duration, moment } from "../format";
import { methodTitle } from "../runs/describe";
import { RunBadge } from "../runs/RunBadge";
import { RunResult } from "../runs/RunResult";
import { Pager } from "../ui/Pager";
import { Await, Empty } from "../ui/States";
import { headers, Table } from "../ui/Table";

export function RunList({ network }: { network: Schema["NetworkDetail"] }) {
  const planner = usePlanner(network.planner);
  const [offset, setOffset] = useState(0);
  const runs = useLoad(
    `${offset}`,
    () => calls.runs(network.id, { offset, limit: 15 }),
    (page) => page.items.some((run) => isActive(run.state)),
  );
  const numeric = [planner.objectives.length ? "Result" : planner.objective, "Time"];
  return (
    <Await loaded={runs}>
      {(page) =>
        page.total ? (
          <div class="card">
            <Table label="Runs" head={headers(["Run", "Outcome", "Method", ...numeric], numeric)}>
              {page.items.map((run) => (
                <tr key={run.id}>
                  <td>
                    <a href={`/runs/${run.id}`}>{moment(run.created_at)}</a>
                    {network.version > 1 && <small>Version {run.version}</small>}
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
            <Pager {...page} onMove={setOffset} />
          </div>
        ) : (
          <Empty icon={Play} title="No runs yet">
            <p>Press Solve to find the best plan. Every run is kept here.</p>
          </Empty>
        )
      }
    </Await>
  );
}
