import { CircleAlert, CircleCheck, Clock } from "lucide-preact";
import type { Schema } from "../api/client";
import { Spinner } from "../ui/States";

const ENDED = {
  done: ["Done", "good", CircleCheck],
  stopped: ["Stopped", "", Clock],
  failed: ["A run failed", "bad", CircleAlert],
} as const;

export function StateBadge({ experiment }: { experiment: Schema["ExperimentSummary"] }) {
  const { state, runs_ended, runs_total } = experiment;
  const [text, tone, Icon] =
    state === "running" ? [`${runs_ended} of ${runs_total} solved`, "busy", null] : ENDED[state];
  return (
    <span class={`badge ${tone}`}>
      {Icon ? <Icon size={14} /> : <Spinner />}
      {text}
    </span>
  );
}
