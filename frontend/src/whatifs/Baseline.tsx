import { useId, useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { counted, heading } from "../format";
import { Dialog } from "../ui/Dialog";
import { Alert } from "../ui/States";
import { NameField } from "./Builder";
import * as calls from "./calls";

type Rotation = Schema["Rotation"];
type Props = {
  network: Schema["NetworkDetail"];
  edited?: calls.WhatIf;
  save: (name: string, changes: calls.Change[]) => Promise<unknown>;
  onClose: () => void;
};

const NAME = "As it is today";

function Sites({ sites, planner }: { sites: Schema["SiteToday"][]; planner: string }) {
  return (
    <>
      <p>
        Tick the sites that you use today. All others are closed
        {planner === "expansion" && ", no capacity is added,"} and the rest of the plan is
        optimised.
      </p>
      {[...new Set(sites.map(({ kind }) => kind))].map((kind) => (
        <fieldset key={kind} class="ticks">
          <legend>{heading(kind)}s</legend>
          {sites
            .filter((one) => one.kind === kind)
            .map(({ site, in_use }) => (
              <label key={site}>
                <input type="checkbox" name="site" value={site} defaultChecked={in_use} />
                {site}
              </label>
            ))}
        </fieldset>
      ))}
    </>
  );
}

/** The farms start one after another, and each again as soon as it is clean. */
function inTurn({ farms, spacing, last_start }: Rotation): string[] {
  const turns = Math.max(1, Math.min(spacing, last_start));
  return farms.map(({ earliest }, position) => {
    const starts = [];
    const first = Math.max(earliest, 1 + Math.floor((position * turns) / farms.length));
    for (let start = first; start <= last_start; start += spacing) starts.push(start);
    return starts.join(", ");
  });
}

function Starts({ rotation }: { rotation: Rotation }) {
  const [typed, setTyped] = useState(rotation.farms.map(({ starts }) => starts.join(", ")));
  const id = useId();
  return (
    <>
      <p>
        Give the periods in which each farm starts a herd today. No other herd starts, and the feed
        is planned around them.
        <small>
          Count from 1{!rotation.first_period.endsWith(" 1") && ` (${rotation.first_period})`} to{" "}
          {rotation.last_start}, the last start that arrives in time. Keep a farm's starts at least{" "}
          {counted(rotation.spacing, "period")} apart.
        </small>
      </p>
      <button type="button" class="button" onClick={() => setTyped(inTurn(rotation))}>
        Fill in an even rotation
      </button>
      <div class="fields">
        {rotation.farms.map(({ site }, position) => (
          <div key={site}>
            <label for={`${id}-${position}`}>{site}</label>
            <input
              id={`${id}-${position}`}
              type="text"
              name="starts"
              pattern="[\d,; ]*"
              title="Period numbers, such as 1, 9"
              placeholder="No start"
              value={typed[position]}
              onInput={({ currentTarget }) =>
                setTyped(typed.map((text, n) => (n === position ? currentTarget.value : text)))
              }
            />
          </div>
        ))}
      </div>
    </>
  );
}

function Form({ network, today, edited, ...props }: Props & { today: Schema["Today"] }) {
  const save = useAction(async (form: FormData) => {
    const typed = form.getAll("starts").map((text) => (`${text}`.match(/\d+/g) ?? []).map(Number));
    const starts = today.rotation?.farms.map(({ site }, position) => [site, typed[position]]);
    const sites = form.getAll("site").map(String);
    if (!today.rotation && !sites.length) throw new Error("Tick the sites that you use today.");
    const changes = await calls.fixToday(network.id, {
      sites,
      starts: Object.fromEntries(starts ?? []),
    });
    await props.save(`${form.get("name")}`.trim() || NAME, changes);
  });
  return (
    <Dialog
      title="As-is baseline"
      confirm="Save and solve"
      state={save}
      onConfirm={save.run}
      onClose={props.onClose}
    >
      <div class="builder">
        {today.rotation ? (
          <Starts rotation={today.rotation} />
        ) : (
          <Sites sites={today.sites} planner={network.planner} />
        )}
        <NameField initial={edited?.name} blank={NAME} />
      </div>
    </Dialog>
  );
}

/** Asks how things are today, to show what the optimised plan saves. */
export function Baseline(props: Props) {
  const { network, edited } = props;
  const today = useLoad(network.id, () =>
    calls.today(network.id, edited?.fits ? edited.id : undefined),
  );
  return today.data ? <Form {...props} today={today.data} /> : <Alert error={today.error} />;
}
