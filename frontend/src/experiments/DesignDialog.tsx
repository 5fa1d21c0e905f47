import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { usePlanner } from "../api/catalogue";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { Fields, MethodChoice } from "../runs/Fields";
import { aimOptions, optionsFrom } from "../runs/options";
import { Dialog } from "../ui/Dialog";
import * as calls from "./calls";

export type DesignProps = {
  network: Schema["NetworkDetail"];
  offer: calls.Offer;
  onClose: () => void;
};

/** What every kind of experiment asks for, around its own fields. Starts it, and opens it. */
export function DesignDialog(
  props: DesignProps & {
    title: string;
    confirm: string;
    choosesMethod?: boolean;
    design: (form: FormData) => calls.Design;
    children: ComponentChildren;
  },
) {
  const { route } = useLocation();
  const planner = usePlanner(props.network.planner);
  const [method, setMethod] = useState("auto");
  const extras = planner.methods.find(({ name }) => name === method)?.options ?? [];
  const start = useAction(async (form: FormData) => {
    const design = { ...props.design(form), options: { ...optionsFrom(form), method } };
    const what_if_id = (form.get("what_if") as string) || null;
    route(`/experiments/${(await calls.start(props.network.id, { design, what_if_id })).id}`);
  });
  return (
    <Dialog {...props} state={start} onConfirm={start.run}>
      {props.children}
      {props.offer.what_ifs.length > 0 && (
        <label class="named">
          Start from
          <select name="what_if">
            <option value="">The network as it is</option>
            {props.offer.what_ifs.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      <Fields names={["time_limit", "gap"]} />
      <details class="advanced">
        <summary>More options for each run</summary>
        <div class="stack">
          <Fields names={aimOptions(planner)} />
          {props.choosesMethod && (
            <MethodChoice methods={planner.methods} chosen={method} onChange={setMethod} />
          )}
          <Fields names={["threads", "seed", ...extras]} initial={{ threads: 1 }} />
        </div>
      </details>
    </Dialog>
  );
}
