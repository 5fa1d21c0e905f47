import { CircleAlert, Copy, GitCompareArrows, Pencil, Play, Trash2 } from "lucide-preact";
import { ForPlanners, useMayPlan } from "../accounts/me";
import { isActive } from "../api/client";
import { hasPlan } from "../runs/describe";
import { RunBadge } from "../runs/RunBadge";
import { RunResult } from "../runs/RunResult";
import { IconButton } from "../ui/IconButton";
import type { WhatIf } from "./calls";

const MOST_LISTED = 5;

export type Deed = "solve" | "compare" | "edit" | "duplicate" | "delete";

/** Whether a solve would tell something new. */
export function needsSolving({ fits, latest_run: run, out_of_date }: WhatIf): boolean {
  if (!run || out_of_date) return fits;
  return !isActive(run.state) && ((run.plan ?? run.front)?.status ?? "no_plan") === "no_plan";
}

/** Comparing solves the base if need be, which a viewer cannot do. */
export const comparable = ({ latest_run: run, base_run, out_of_date }: WhatIf, mayPlan: boolean) =>
  !!run && !out_of_date && hasPlan(run) && (mayPlan || !!base_run);

function againstBase(whatIf: WhatIf, mayPlan: boolean): string {
  const { latest_run: run, base_run: base } = whatIf;
  if (!run || isActive(run.state)) return "";
  if (whatIf.out_of_date) {
    const what = run.version < run.latest_version ? "network" : "what-if";
    return `The ${what} has changed since this was solved.`;
  }
  if (run.plan?.status === "infeasible") {
    return whatIf.baseline
      ? "Things as they are today cannot meet this network's demand and rules, so there is no saving to state."
      : "";
  }
  if (whatIf.effect || !hasPlan(run)) return whatIf.effect?.words ?? "";
  if (!base) return `The base has no plan yet.${mayPlan ? " Compare solves it." : ""}`;
  return isActive(base.state) ? "The base is being solved." : "The base has no possible plan.";
}

function Result({ whatIf }: { whatIf: WhatIf }) {
  const { latest_run: run, base_run: base, effect } = whatIf;
  const mayPlan = useMayPlan();
  if (!run) return <p class="muted">Not solved yet</p>;
  const verdicts = { better: "good", worse: whatIf.baseline ? "good" : "bad" };
  const tone = verdicts[effect?.verdict as keyof typeof verdicts];
  const why = run.plan?.status === "infeasible" ? "See why" : "Open the run";
  return (
    <div class="outcome">
      <div>
        {(hasPlan(run) || run.front) && (
          <b>
            <RunResult run={run} />
          </b>
        )}
        {whatIf.out_of_date ? <span class="badge wary">Out of date</span> : <RunBadge run={run} />}
      </div>
      <p class={tone}>{againstBase(whatIf, mayPlan)}</p>
      <div>
        <a href={`/runs/${run.id}`}>{hasPlan(run) ? "Open the plan" : why}</a>
        {effect && base && <a href={`/runs/${base.id}`}>Open the base's plan</a>}
      </div>
    </div>
  );
}

export function WhatIfCard({ whatIf, act }: { whatIf: WhatIf; act: (deed: Deed) => void }) {
  const { name, changes_in_words: words } = whatIf;
  const mayPlan = useMayPlan();
  const tool = (label: string, Icon: typeof Copy, deed: Deed) => (
    <IconButton icon={Icon} label={label} onClick={() => act(deed)} />
  );
  return (
    <section class="card what-if" aria-label={name}>
      <div>
        <h2>
          {name} {whatIf.baseline && <span class="badge busy">Baseline</span>}
        </h2>
        {name !== words.join("; ") && (
          <ul>
            {words.slice(0, MOST_LISTED).map((change) => (
              <li key={change}>{change}</li>
            ))}
            {words.length > MOST_LISTED && <li>and {words.length - MOST_LISTED} more</li>}
          </ul>
        )}
      </div>
      <Result whatIf={whatIf} />
      <div class="actions">
        {mayPlan && needsSolving(whatIf) && (
          <button type="button" class="button" onClick={() => act("solve")}>
            <Play size={16} />
            Solve
          </button>
        )}
        {comparable(whatIf, mayPlan) && (
          <button type="button" class="button" onClick={() => act("compare")}>
            <GitCompareArrows size={16} />
            Compare
          </button>
        )}
        <ForPlanners>
          {tool("Edit", Pencil, "edit")}
          {tool("Duplicate", Copy, "duplicate")}
          {tool("Delete", Trash2, "delete")}
        </ForPlanners>
      </div>
      {whatIf.misfit && (
        <p class="callout bad">
          <CircleAlert size={18} />
          This no longer fits the network. {whatIf.misfit}
        </p>
      )}
    </section>
  );
}
