import { duration, moment, NONE } from "../format";
import { StopButton } from "../runs/LiveSearch";
import { RunBadge } from "../runs/RunBadge";
import * as calls from "./calls";
import { Register, useRegister } from "./Register";

const KINDS: Record<string, string> = { study: "Study", pareto: "Front" };

export function Queue() {
  const register = useRegister(calls.queue, true);
  return (
    <Register
      title="Runs under way"
      note="A run that is stopped keeps its best plan."
      register={register}
      columns={["Run", "Owner", "State", "Time used", "Queued", "Action"]}
      empty="Nothing is running or waiting."
    >
      {(run) => (
        <tr key={run.id}>
          <td class="wordy">
            <a href={`/runs/${run.kind === "study" ? `${run.parent_id}/${run.study}` : run.id}`}>
              {run.network_name}
            </a>
            <small>{run.name || (KINDS[run.kind] ?? "Plan")}</small>
          </td>
          <td>{run.owner ?? NONE}</td>
          <td>
            <RunBadge run={run} />
          </td>
          <td class="unbroken">
            {run.seconds ? duration(run.seconds) : "0 s"} of {duration(run.options.time_limit ?? 0)}
          </td>
          <td class="muted unbroken">{moment(run.created_at)}</td>
          <td>
            <StopButton run={run} onStopped={register.page.reload} />
          </td>
        </tr>
      )}
    </Register>
  );
}
