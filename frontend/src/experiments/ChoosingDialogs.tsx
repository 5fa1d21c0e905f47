/** The experiments that are a choice from a list: a tornado's inputs, and a race's methods. */

import type { Design } from "./calls";
import { DesignDialog, type DesignProps } from "./DesignDialog";

function Ticks(props: { legend: string; choices: { title: string; ticked: boolean }[] }) {
  return (
    <fieldset class="design-ticks">
      <legend>{props.legend}</legend>
      {props.choices.map(({ title, ticked }, position) => (
        <label key={title}>
          <input type="checkbox" name="ticked" value={position} defaultChecked={ticked} />
          {title}
        </label>
      ))}
    </fieldset>
  );
}

function ticked<Choice>(form: FormData, choices: Choice[], least: number, advice: string) {
  const chosen = choices.filter((_, position) => form.getAll("ticked").includes(`${position}`));
  if (chosen.length < least) throw new Error(advice);
  return chosen;
}

export function TornadoDialog(props: DesignProps) {
  const inputs = props.offer.inputs.filter(({ scalable }) => scalable);
  const design = (form: FormData): Design => ({
    kind: "tornado",
    inputs: ticked(form, inputs, 1, "Tick at least one input.").map(({ input }) => input),
    percent: Number(form.get("percent")),
  });
  return (
    <DesignDialog {...props} title="Rank the inputs" confirm="Rank" choosesMethod design={design}>
      <Ticks
        legend={`Inputs (two runs each, and at most ${props.offer.most_runs} runs)`}
        choices={inputs.map(({ title, main }) => ({ title, ticked: main }))}
      />
      <label class="named">
        Lower and raise each by (%)
        <input
          type="number"
          name="percent"
          required
          defaultValue="10"
          min={0.01}
          max={100}
          step="any"
        />
      </label>
    </DesignDialog>
  );
}

export function RaceDialog(props: DesignProps) {
  const { entrants } = props.offer;
  const design = (form: FormData): Design => ({
    kind: "race",
    entrants: ticked(form, entrants, 2, "Tick at least two methods.").map(({ entrant }) => entrant),
  });
  return (
    <DesignDialog {...props} title="Race the methods" confirm="Race" design={design}>
      <Ticks legend="Methods" choices={entrants.map(({ title }) => ({ title, ticked: true }))} />
    </DesignDialog>
  );
}
