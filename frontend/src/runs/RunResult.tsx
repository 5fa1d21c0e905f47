import { usePlanner } from "../api/catalogue";
import type { Run } from "../api/client";
import { counted } from "../format";
import { amount, objectiveOf } from "./aims";

/** A run's outcome in one cell of a list. */
export function RunResult({ run }: { run: Run }) {
  const planner = usePlanner(run.planner);
  if (run.front) return <>Front of {counted(run.front.plans, "plan")}</>;
  const objective = objectiveOf(run, planner);
  return (
    <>
      {amount(run.plan?.objective ?? run.progress?.best, objective, run)}
      {planner.objectives.length > 0 && <small>{objective.title}</small>}
    </>
  );
}
