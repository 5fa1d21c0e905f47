import { Ban, CircleAlert, Clock, type LucideIcon, Shield, ShieldCheck } from "lucide-preact";
import type { Run } from "../api/client";
import { percent } from "../format";
import { Spinner } from "../ui/States";

function describe({
  state,
  plan,
  front,
  refused,
}: Run): [text: string, tone: string, icon?: LucideIcon] {
  if (state === "queued") return ["Waiting", "", Clock];
  if (state === "running") return [front ? "Drawing" : "Solving", "busy"];
  if (front?.status === "complete") return ["Complete front", "good", ShieldCheck];
  if (front?.status === "partial") {
    const searched = front.cells > 0 && front.cells_done === front.cells;
    return [searched ? "Not fully proven" : "Partial front", "wary", Shield];
  }
  if (refused) return ["Needs a limit", "wary", CircleAlert];
  if (plan?.status === "optimal") return ["Proven best", "good", ShieldCheck];
  if (plan?.status === "feasible") {
    const proof = plan.gap == null ? "Not proven" : `Within ${percent(plan.gap)} of the best`;
    return [proof, "wary", Shield];
  }
  if (state === "failed") return ["Failed", "bad", CircleAlert];
  if ((front ?? plan)?.status === "infeasible") return ["No plan is possible", "bad", Ban];
  return [state === "stopped" ? "Stopped" : "No plan found", "", Clock];
}

export function RunBadge({ run }: { run: Run }) {
  const [text, tone, Icon] = describe(run);
  return (
    <span class={`badge ${tone}`}>
      {Icon ? <Icon size={14} /> : <Spinner />}
      {text}
    </span>
  );
}
