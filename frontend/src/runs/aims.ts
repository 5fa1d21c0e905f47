/** What a run optimises. A planner with one objective has none to choose from. */

import type { Run, Schema } from "../api/client";
import { money, NONE, number, type Units } from "../format";
import type { Options } from "./options";

export type Objective = Schema["Objective"];
type Measure = Pick<Objective, "title" | "maximise" | "in_money">;

export function objectiveOf(run: Run, planner: Schema["Planner"]): Measure {
  const asked = (run.options as Options).objective;
  const only = { title: planner.objective, maximise: planner.maximise, in_money: true };
  return planner.objectives.find(({ name }) => name === asked) ?? only;
}

export function amount(value: number | null | undefined, objective: Measure, units: Units) {
  if (value == null) return NONE;
  return objective.in_money ? money(value, units) : number(value);
}

export const side = ({ maximise }: Measure) => (maximise ? "at least" : "at most");

/** The limits among a run's options: “net present value at least €0”. */
export function limitsInWords(run: Run, planner: Schema["Planner"]): string {
  const words = planner.objectives.flatMap((objective) => {
    const asked = (run.options as Options)[objective.limit as keyof Options] as number | null;
    const limit = run.plan?.limits?.[objective.name] ?? asked;
    const title = objective.title.toLowerCase();
    return limit == null ? [] : [`${title} ${side(objective)} ${amount(limit, objective, run)}`];
  });
  return new Intl.ListFormat("en-GB").format(words);
}
