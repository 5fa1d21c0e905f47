import { useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { counted, heading, number, unitName } from "../format";
import type { Design } from "./calls";
import { DesignDialog, type DesignProps } from "./DesignDialog";
import { Narrowing, type Where } from "./Narrowing";

type Offered = Schema["OfferedInput"];
type Mode = "percent" | "absolute";
type Range = { mode: Mode; from: string; to: string; steps: string };

const tidy = (value: number) => +value.toPrecision(10);

function usualRange({ least, most, whole }: Offered, mode: Mode): Range {
  if (mode === "percent") return { mode, from: "-20", to: "20", steps: "5" };
  const text = (value: number | null) =>
    value == null ? "" : `${whole ? Math.round(value) : tidy(value)}`;
  return { mode, from: text(least && 0.8 * least), to: text(most ? 1.2 * most : null), steps: "5" };
}

const firstRange = (offered: Offered) =>
  usualRange(offered, offered.scalable && !offered.whole ? "percent" : "absolute");

function valuesOf(range: Range, whole: boolean, most: number): number[] {
  const [from, to, steps] = [+range.from, +range.to, +range.steps];
  if (!range.from || !range.to || steps < 2 || steps > most) return [];
  const spread = Array.from(
    { length: steps },
    (_, n) => (from * (steps - 1 - n) + to * n) / (steps - 1),
  );
  return [...new Set(spread.map(whole && range.mode === "absolute" ? Math.round : tidy))];
}

export function SweepDialog(props: DesignProps) {
  const { inputs, filters, most_runs } = props.offer;
  const [position, setPosition] = useState(0);
  const offered = inputs[position] as Offered;
  const [where, setWhere] = useState<Where>({});
  const [range, setRange] = useState(firstRange(offered));
  const values = valuesOf(range, offered.whole, most_runs);
  const inPercent = range.mode === "percent";
  const unit = inPercent ? "%" : unitName(offered.unit, props.network);

  function pick(picked: number) {
    setPosition(picked);
    setWhere({});
    setRange(firstRange(inputs[picked] as Offered));
  }
  const design = (): Design => ({
    kind: "sweep",
    input: { ...offered.input, where: { ...offered.input.where, ...where } },
    mode: range.mode,
    values,
  });
  const field = (name: "from" | "to" | "steps", label: string, limits: object) => (
    <label class="named">
      {label}
      <input
        type="number"
        required
        value={range[name]}
        onInput={(event) => setRange({ ...range, [name]: event.currentTarget.value })}
        {...limits}
      />
    </label>
  );
  const ends = { step: "any", min: inPercent ? -100 : undefined };
  const tables = [...new Set(inputs.map(({ input }) => input.table))];
  const listed = values.map((value) => `${number(value)}${inPercent ? "%" : ""}`).join(" · ");
  return (
    <DesignDialog {...props} title="Sweep an input" confirm="Sweep" choosesMethod design={design}>
      <div class="named">
        <label for="sweep-input">Input</label>
        <select
          id="sweep-input"
          aria-describedby="sweep-input-help"
          value={position}
          onChange={(event) => pick(+event.currentTarget.value)}
        >
          {tables.map((table) => (
            <optgroup key={table} label={heading(table)}>
              {inputs.map(
                ({ input, title }, n) =>
                  input.table === table && (
                    <option key={title} value={n}>
                      {title}
                    </option>
                  ),
              )}
            </optgroup>
          ))}
        </select>
        <small id="sweep-input-help">{offered.help}</small>
      </div>
      <Narrowing filters={filters[offered.input.table] ?? {}} where={where} onChange={setWhere} />
      <div class="design-range">
        <div class="named">
          <label for="sweep-mode">Vary by</label>
          <select
            id="sweep-mode"
            value={range.mode}
            onChange={(event) => setRange(usualRange(offered, event.currentTarget.value as Mode))}
          >
            <option value="percent" disabled={!offered.scalable}>
              Percent
            </option>
            <option value="absolute">New value</option>
          </select>
        </div>
        {field("from", unit ? `From (${unit})` : "From", ends)}
        {field("to", unit ? `To (${unit})` : "To", ends)}
        {field("steps", "Steps", { min: 2, max: most_runs, step: 1 })}
        <small aria-live="polite">
          {values.length > 1
            ? `${counted(values.length, "run")}: ${listed}`
            : `Give two different ends, and from 2 to ${most_runs} steps.`}
        </small>
      </div>
    </DesignDialog>
  );
}
