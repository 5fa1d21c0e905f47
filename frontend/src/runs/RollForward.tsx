import { CalendarPlus } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners } from "../accounts/me";
import * as calls from "../api/calls";
import type { Run, Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { Dialog } from "../ui/Dialog";
import { Alert, Spinner } from "../ui/States";

function RollDialog(props: { run: Run; question: Schema["RollQuestion"]; onClose: () => void }) {
  const { route } = useLocation();
  const { explanation, label, help, suggested } = props.question;
  const roll = useAction(async (form: FormData) => {
    const network = await calls.roll(props.run.id, { demand: Number(form.get("demand")) });
    route(`/networks/${network.id}`);
  });
  return (
    <Dialog
      title="Roll forward"
      confirm="Make the network"
      state={roll}
      onConfirm={roll.run}
      onClose={props.onClose}
    >
      <p>{explanation}</p>
      <div class="fields">
        <div>
          <label for="roll-demand">{label}</label>
          <input
            id="roll-demand"
            name="demand"
            type="number"
            min={0}
            step="any"
            required
            autofocus
            defaultValue={suggested}
            aria-describedby="roll-demand-help"
            onFocus={(event) => event.currentTarget.select()}
          />
          <small id="roll-demand-help">{help}</small>
        </div>
      </div>
    </Dialog>
  );
}

/** Asks for the demand of the period that the horizon gains, and opens the network that has it. */
export function RollForward({ run }: { run: Run }) {
  const [question, setQuestion] = useState<Schema["RollQuestion"]>();
  const ask = useAction(async () => setQuestion(await calls.rollQuestion(run.id)));
  return (
    <ForPlanners>
      <button type="button" class="button" onClick={() => ask.run()}>
        {ask.busy ? <Spinner /> : <CalendarPlus size={16} />}
        Roll forward
      </button>
      <Alert error={ask.error} />
      {question && (
        <RollDialog run={run} question={question} onClose={() => setQuestion(undefined)} />
      )}
    </ForPlanners>
  );
}
