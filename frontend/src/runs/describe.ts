import type { Run, Schema } from "../api/client";
import { duration, money, NONE, percent } from "../format";

export const hasPlan = (run: Run) => run.plan?.objective != null;

export function methodTitle({ options }: Run, planner: Schema["Planner"]): string {
  return planner.methods.find(({ name }) => name === options.method)?.title ?? `${options.method}`;
}

function gapBetween(best?: number | null, bound?: number | null): string {
  if (best == null || bound == null || (best === 0 && bound !== 0)) return NONE;
  return percent(best && Math.abs((best - bound) / best));
}

/** Where the search stands, or where it ended. */
export function searchFacts(run: Run, planner: Schema["Planner"]): Schema["Fact"][] {
  const best = run.plan ? run.plan.objective : run.progress?.best;
  const bound = (run.plan ?? run.progress)?.bound;
  return [
    {
      label: "Best plan",
      value: money(best, run),
      note: best == null ? "None found yet" : planner.objective,
    },
    {
      label: planner.maximise ? "Upper bound" : "Lower bound",
      value: money(bound, run),
      note: bound == null ? "None proven yet" : "No plan can beat this",
    },
    { label: "Gap", value: gapBetween(best, bound), note: "The most that could still be gained" },
    {
      label: "Time",
      value: duration(run.seconds),
      note: `of at most ${duration(run.options.time_limit ?? 0)}`,
    },
  ];
}
