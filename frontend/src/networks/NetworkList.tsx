import type { Schema } from "../api/client";
import { heading, moment, NONE, number } from "../format";
import { RunBadge } from "../runs/RunBadge";
import { RunResult } from "../runs/RunResult";
import { Finder, type Finding, NoneFound } from "../ui/Finder";
import { Pager } from "../ui/Pager";
import { headers, Table } from "../ui/Table";

const COLUMNS = ["Name", "Planner", "Sites", "Result", "Latest run", "Added"];

export function NetworkList(props: { page: Schema["Page_NetworkSummary_"]; finder: Finding }) {
  return (
    <div class="card">
      <Finder noun="networks" finder={props.finder} />
      {props.page.total ? (
        <Table label="Networks" head={headers(COLUMNS, ["Sites", "Result"])}>
          {props.page.items.map(({ latest_run: run, ...network }) => (
            <tr key={network.id}>
              <td>
                <a href={`/networks/${network.id}`}>{network.name}</a>
              </td>
              <td>{heading(network.planner)}</td>
              <td class="numeric">{number(network.tables.sites ?? 0)}</td>
              <td class="numeric">
                {run ? <RunResult run={run} /> : NONE}
                {run && run.version !== network.version && <small>Before the last update</small>}
              </td>
              <td>
                {run ? (
                  <a href={`/runs/${run.id}`}>
                    <RunBadge run={run} />
                  </a>
                ) : (
                  <span class="muted">Not solved yet</span>
                )}
              </td>
              <td class="muted unbroken">{moment(network.created_at)}</td>
            </tr>
          ))}
        </Table>
      ) : (
        <NoneFound finder={props.finder}>All your networks are in the archive.</NoneFound>
      )}
      <Pager {...props.page} onMove={props.finder.move} />
    </div>
  );
}
