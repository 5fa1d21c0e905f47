import { counted, type Units } from "../format";
import { amount, type Objective, side } from "../runs/aims";
import { Card } from "../ui/Page";
import type { Choose } from "./Explorer";
import type { Shown } from "./Points";

/** Round values from the worst to the best. Each leaves the best plan within the limit. */
function stopsOf(values: number[], { maximise }: Objective): number[] {
  const sign = maximise ? 1 : -1;
  const scores = values.map((value) => sign * value);
  const [worst, best] = [Math.min(...scores), Math.max(...scores)];
  if (best - worst <= 1e-9 * Math.abs(best)) return [sign * worst];
  const rough = (best - worst) / 50;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([5, 2].find((factor) => factor * power <= rough) ?? 1);
  const first = Math.floor(worst / step);
  const length = Math.floor(best / step) - first + 1;
  return Array.from({ length }, (_, n) => +(sign * (first + n) * step).toPrecision(12));
}

function Limit(props: {
  objective: Objective;
  values: number[];
  limit?: number;
  units: Units;
  onChange: Choose;
}) {
  const { objective, limit } = props;
  const stops = stopsOf(props.values, objective);
  const distances = stops.map((stop) => (limit == null ? 0 : Math.abs(stop - limit)));
  const words =
    limit == null ? "any" : `${side(objective)} ${amount(limit, objective, props.units)}`;
  const move = (to: number) => props.onChange({ [objective.limit]: to ? `${stops[to]}` : "" });
  return (
    <label>
      <span>{objective.title}</span>
      <b aria-hidden="true">{words}</b>
      <input
        type="range"
        min={0}
        max={stops.length - 1}
        value={distances.indexOf(Math.min(...distances))}
        disabled={stops.length < 2}
        aria-valuetext={words}
        onInput={(event) => move(event.currentTarget.valueAsNumber)}
      />
    </label>
  );
}

/** A slider for each objective. To the right is always stricter. */
export function Limits(props: Shown & { limits: Record<string, number>; onChange: Choose }) {
  const { points, objectives, limits, onChange } = props;
  const set = Object.keys(limits);
  const within = points.filter((point) => point.within).length;
  const tools = (
    <>
      <span class="muted" role="status">
        {set.length > 0 && `${within} of `}
        {counted(points.length, "plan")}
      </span>
      <button
        type="button"
        class="link"
        aria-disabled={!set.length}
        onClick={() => onChange(Object.fromEntries(set.map((name) => [name, ""])))}
      >
        Clear limits
      </button>
    </>
  );
  return (
    <Card title="Narrow it down, then click a point to open its plan" tools={tools}>
      <div class="limits">
        {objectives.map((objective) => (
          <Limit
            key={objective.name}
            objective={objective}
            values={points.map((point) => point.objectives[objective.name] ?? 0)}
            limit={limits[objective.limit]}
            units={props.units}
            onChange={onChange}
          />
        ))}
      </div>
    </Card>
  );
}
