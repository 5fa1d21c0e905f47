import { ChartScatter } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners } from "../accounts/me";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import type { Run } from "../api/client";
import { useAction } from "../api/hooks";
import { startAgain } from "../runs/again";
import { Fields, MethodChoice } from "../runs/Fields";
import { COMMON_OPTIONS, type Options, optionsFrom } from "../runs/options";
import { Dialog } from "../ui/Dialog";

/** `again` is the front whose options and changes the new one starts from. */
type Props = { network: string; planner: string; again?: Run };

function FrontDialog({ network, again, ...props }: Props & { onClose: () => void }) {
  const { route } = useLocation();
  const { objectives, front_methods } = usePlanner(props.planner);
  const initial: Options | undefined = again?.options;
  const [method, setMethod] = useState(initial?.method ?? "auto");
  const start = useAction(async (form: FormData) => {
    const options = optionsFrom(form);
    const run = await (again
      ? startAgain(again, { ...options, kind: "pareto" })
      : calls.drawFront(network, options));
    route(`/runs/${run.id}`);
  });
  const limits = objectives.map(({ limit }) => limit);
  const given = { time_limit: 300, grid: 10, ...initial };
  return (
    <Dialog
      title="Draw the front"
      confirm="Draw"
      state={start}
      onConfirm={start.run}
      onClose={props.onClose}
    >
      <p>
        The front is the set of plans in which profit, footprint or jobs can improve only at the
        cost of another. Plans appear as they are found, and you can stop at any time.
      </p>
      <p>
        <b>How much must a plan earn?</b> Jobs alone reward pointless building and shipping, so
        without a floor much of the front is plans that nobody would choose.
      </p>
      <Fields names={limits.slice(0, 1)} initial={given} />
      <details class="advanced">
        <summary>Advanced</summary>
        <div class="stack">
          <MethodChoice methods={front_methods} chosen={method} onChange={setMethod} />
          <Fields names={[...limits.slice(1), "grid", ...COMMON_OPTIONS]} initial={given} />
        </div>
      </details>
    </Dialog>
  );
}

export function DrawFront(props: Props & { label?: string; primary?: boolean }) {
  const [open, setOpen] = useState(false);
  return (
    <ForPlanners>
      <button
        type="button"
        class={props.primary ? "button primary" : "button"}
        onClick={() => setOpen(true)}
      >
        <ChartScatter size={16} />
        {props.label ?? "Draw the front"}
      </button>
      {open && <FrontDialog {...props} onClose={() => setOpen(false)} />}
    </ForPlanners>
  );
}
