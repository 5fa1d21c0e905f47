import { ArrowRight, ChartLine, Flag, Tornado } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners, useMayPlan } from "../accounts/me";
import type { Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { heading, moment } from "../format";
import { Card } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { Alert, Await, Empty, Spinner } from "../ui/States";
import { headers, Table } from "../ui/Table";
import { RaceDialog, TornadoDialog } from "./ChoosingDialogs";
import * as calls from "./calls";
import { StateBadge } from "./StateBadge";
import { SweepDialog } from "./SweepDialog";

type Network = Schema["NetworkDetail"];

const KINDS = {
  sweep: { Icon: ChartLine, Ask: SweepDialog, own: "Sweep another input" },
  tornado: { Icon: Tornado, Ask: TornadoDialog, own: "Choose the inputs" },
  race: { Icon: Flag, Ask: RaceDialog, own: "Choose methods and limits" },
};

function Starters({ network, offer }: { network: Network; offer: calls.Offer }) {
  const { route } = useLocation();
  const [asking, setAsking] = useState<keyof typeof KINDS>();
  const [chosen, setChosen] = useState("");
  const start = useAction(async ({ name, design }: Schema["ExperimentPreset"]) => {
    setChosen(name);
    route(`/experiments/${(await calls.start(network.id, { design })).id}`);
  });
  const Ask = asking && KINDS[asking].Ask;
  return (
    <Card title="Solve it many times" note="Start one with a click, or set up your own.">
      <Alert error={start.error} />
      <div class="starters">
        {offer.presets.map((preset) => {
          const { Icon, own } = KINDS[preset.design.kind];
          const busy = start.busy && chosen === preset.name;
          return (
            <div key={preset.name}>
              <button type="button" class="sample" onClick={() => start.run(preset)}>
                <span class="emblem">
                  <Icon size={22} />
                </span>
                <span>
                  <b>{preset.title}</b>
                  <small>{preset.help}</small>
                </span>
                {busy ? <Spinner /> : <ArrowRight size={18} />}
              </button>
              <button type="button" class="button" onClick={() => setAsking(preset.design.kind)}>
                {own}
              </button>
            </div>
          );
        })}
      </div>
      {Ask && <Ask network={network} offer={offer} onClose={() => setAsking(undefined)} />}
    </Card>
  );
}

function Earlier({ network }: { network: Network }) {
  const [offset, setOffset] = useState(0);
  const { data: page, error } = useLoad(
    `${offset}`,
    () => calls.list(network.id, { offset, limit: 15 }),
    ({ items }) => items.some(({ state }) => state === "running"),
  );
  if (!useMayPlan() && page?.total === 0)
    return <Empty icon={ChartLine} title="No sweeps or races yet" />;
  if (!page?.total) return <Alert error={error} />;
  return (
    <Card title="Experiments">
      <Table label="Experiments" head={headers(["Name", "Kind", "State", "Version", "Started"])}>
        {page.items.map((experiment) => (
          <tr key={experiment.id}>
            <td>
              <a href={`/experiments/${experiment.id}`}>{experiment.name}</a>
              {experiment.what_if && <small>On “{experiment.what_if.name}”</small>}
            </td>
            <td>{heading(experiment.kind)}</td>
            <td>
              <StateBadge experiment={experiment} />
            </td>
            <td class="unbroken">
              {experiment.version}
              {experiment.version < experiment.latest_version && " (out of date)"}
            </td>
            <td class="unbroken">{moment(experiment.created_at)}</td>
          </tr>
        ))}
      </Table>
      <Pager {...page} onMove={setOffset} />
    </Card>
  );
}

export function Experiments({ network }: { network: Network }) {
  const offer = useLoad(network.id, () => calls.offer(network.id));
  return (
    <div class="blocks">
      <ForPlanners>
        <Await loaded={offer}>{(data) => <Starters network={network} offer={data} />}</Await>
      </ForPlanners>
      <Earlier network={network} />
    </div>
  );
}
