import { useState } from "preact/hooks";
import * as calls from "../api/calls";
import { isActive, type Run } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { moment } from "../format";
import { Dialog } from "../ui/Dialog";
import { Alert } from "../ui/States";
import { runTitle } from "./Lineup";

const ALL = { offset: 0, limit: 1000 };
type Option = { id: string; text: string };

function Picker(props: {
  label: string;
  options: Option[];
  value?: string;
  onChange: (id: string) => void;
}) {
  return (
    <label class="picker">
      <span>{props.label}</span>
      <select value={props.value} onChange={(event) => props.onChange(event.currentTarget.value)}>
        {props.options.map(({ id, text }) => (
          <option key={id} value={id}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** The item that was picked, or the first while that one is not on offer. */
function usePicked<Item extends { id: string }>(items: Item[], initial = "") {
  const [id, pick] = useState(initial);
  return [items.find((item) => item.id === id) ?? items.at(0), pick] as const;
}

/** `like` is a run of the comparison, whose planner the new one must share. */
export function AddRun(props: {
  like?: Run;
  taken: string[];
  onAdd: (id: string) => void;
  onClose: () => void;
}) {
  const { like, taken } = props;
  const all = useLoad("networks", () => calls.networks(ALL));
  const networks = (all.data?.items ?? []).filter((n) => !like || n.planner === like.planner);
  const [network, pickNetwork] = usePicked(networks, like?.network_id);

  const listed = useLoad(network?.id ?? "", async () =>
    network ? (await calls.runs(network.id, ALL)).items : [],
  );
  const runs = ((!listed.stale && listed.data) || []).filter((run) =>
    run.front ? run.front.plans > 0 : !isActive(run.state) && !taken.includes(run.id),
  );
  const [run, pickRun] = usePicked(runs);

  const front = useLoad(run?.front ? run.id : "", async () =>
    run?.front ? (await calls.frontView(run.id, {})).points : [],
  );
  const points = (!front.stale && front.data) || [];
  const [point, pickPoint] = usePicked(points);

  const add = useAction(async () => {
    if (!run || (run.front && !point)) throw new Error("Choose a run to add.");
    const { id } = point ? await calls.openPoint(run.id, point.id) : run;
    if (taken.includes(id)) throw new Error("This plan is in the comparison already.");
    props.onAdd(id);
  });
  const describe = (run: Run) =>
    `${run.front ? "Front: " : ""}${runTitle(run)} · version ${run.version} · ${run.options.method} · ${moment(run.created_at)}`;
  return (
    <Dialog
      title="Add a run"
      confirm="Add"
      state={add}
      onConfirm={() => add.run()}
      onClose={props.onClose}
    >
      <Alert error={all.error ?? listed.error ?? front.error} />
      <Picker
        label="Network"
        options={networks.map(({ id, name }) => ({ id, text: name }))}
        value={network?.id}
        onChange={pickNetwork}
      />
      {run && (
        <Picker
          label="Run"
          options={runs.map((run) => ({ id: run.id, text: describe(run) }))}
          value={run.id}
          onChange={pickRun}
        />
      )}
      {!run && all.data && !listed.stale && (
        <p class="muted">This network has no other run that has ended. Solve it, or a what-if.</p>
      )}
      {point && (
        <Picker
          label="Plan"
          options={points.map((p) => ({ id: p.id, text: `Plan ${p.number}: ${p.decision}` }))}
          value={point.id}
          onChange={pickPoint}
        />
      )}
    </Dialog>
  );
}
