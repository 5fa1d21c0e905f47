import type { Run, Schema } from "../api/client";
import { duration, NONE, percent } from "../format";
import { amount, objectiveOf } from "./aims";

export const hasPlan = (run: Run) => run.plan?.objective != null;

export function methodTitle({ options, front }: Run, planner: Schema["Planner"]): string {
  const methods = front ? planner.front_methods : planner.methods;
  return methods.find(({ name }) => name === options.method)?.title ?? `${options.method}`;
}

function gapBetween(best?: number | null, bound?: number | null): string {
  if (best == null || bound == null || (best === 0 && bound !== 0)) return NONE;
  return percent(best && Math.abs((best - bound) / best));
}

/** Where the search stands, or where it ended. */
export function searchFacts(run: Run, planner: Schema["Planner"]): Schema["Fact"][] {
  const objective = objectiveOf(run, planner);
  const best = run.plan ? run.plan.objective : run.progress?.best;
  const bound = (run.plan ?? run.progress)?.bound;
  return [
    {
      label: "Best plan",
      value: amount(best, objective, run),
      note: best == null ? "None found yet" : objective.title,
    },
    {
      label: objective.maximise ? "Upper bound" : "Lower bound",
      value: amount(bound, objective, run),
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
