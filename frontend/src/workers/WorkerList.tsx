import type { Schema } from "../api/client";
import { counted, duration, moment, number } from "../format";
import { Card } from "../ui/Page";
import { Await } from "../ui/States";
import { headers, Table } from "../ui/Table";
import { useWorkers } from "./useWorkers";
import "./workers.css";

function Task({ task }: { task: Schema["WorkerTask"] }) {
  const title = [task.network_name, task.name].filter(Boolean).join(": ");
  // A study has no page of its own.
  const href = task.kind === "study" ? `/networks/${task.network_id}` : `/runs/${task.run_id}`;
  return (
    <div class="worker-task">
      <a href={href}>{title}</a>
      <span class="muted">{[task.owner, duration(task.seconds)].filter(Boolean).join(", ")}</span>
    </div>
  );
}

function Row({ worker }: { worker: Schema["Worker"] }) {
  return (
    <tr>
      <td title={worker.name}>{worker.host}</td>
      <td>
        {worker.tasks.length === 0 && <span class="muted">Idle</span>}
        {worker.tasks.map((task) => (
          <Task key={task.run_id} task={task} />
        ))}
      </td>
      <td class="numeric">{number(worker.slots)}</td>
      <td>{moment(worker.started_at)}</td>
      <td>{worker.version}</td>
    </tr>
  );
}

export function WorkerList() {
  return (
    <Await loaded={useWorkers(2000)}>
      {({ items, queued, running }) => (
        <Card
          title={`${counted(items.length, "worker")} alive`}
          note={`${counted(running, "run")} under way, ${number(queued)} queued`}
        >
          {items.length > 0 && (
            <Table
              label="Workers"
              head={headers(["Host", "Solving", "Slots", "Started", "Version"], ["Slots"])}
            >
              {items.map((worker) => (
                <Row key={worker.name} worker={worker} />
              ))}
            </Table>
          )}
        </Card>
      )}
    </Await>
  );
}
