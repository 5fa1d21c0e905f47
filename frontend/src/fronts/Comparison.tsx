import { ArrowLeftRight } from "lucide-preact";
import type { Schema } from "../api/client";
import { amount } from "../runs/aims";
import { IconButton } from "../ui/IconButton";
import type { Choose } from "./Explorer";
import type { Shown } from "./Points";

export function Comparison(props: Shown & { comparison: Schema["Comparison"]; onChange: Choose }) {
  const { points, objectives, units, onChange } = props;
  const { base, other, text } = props.comparison;
  const picker = (label: string, name: "base" | "other") => (
    <label class="control">
      <span>{label}</span>
      <select
        value={props.comparison[name]}
        onChange={(event) => onChange({ base, other, [name]: event.currentTarget.value })}
      >
        {points.map(({ id, number, balanced, objectives: values }) => (
          <option key={id} value={id}>
            Plan {number}
            {objectives.slice(0, 1).map((o) => `: ${amount(values[o.name], o, units)}`)}
            {balanced && " (balanced)"}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <section class="card comparison">
      <div class="controls">
        <h2>Compare two plans</h2>
        {picker("From", "base")}
        <IconButton
          icon={ArrowLeftRight}
          label="Swap the two plans"
          onClick={() => onChange({ base: other, other: base })}
        />
        {picker("To", "other")}
      </div>
      <p role="status">{text}</p>
    </section>
  );
}
