import { Ban, CircleAlert, Clock, Square } from "lucide-preact";
import type { Run } from "../api/client";
import { KeepSearching } from "./KeepSearching";
import { RunHeading } from "./RunHeading";
import { SearchDetails } from "./SearchDetails";

const OUTCOMES = {
  infeasible: {
    title: "No plan can meet every rule",
    icon: Ban,
    tone: "bad",
    cause: "The network asks for more than it allows",
    advice:
      "More time would not help. Raise a capacity, add a lane, or give the demand a shortage cost " +
      "so that some of it may go unserved. Then add the network again.",
  },
  failed: {
    title: "The run failed",
    icon: CircleAlert,
    tone: "bad",
    cause: "The solver ended unexpectedly",
    advice: "Your network is safe. Try again, or choose another method under Advanced.",
  },
  stopped: {
    title: "Stopped before a plan was found",
    icon: Square,
    tone: "wary",
    cause: "There was no plan to keep yet",
    advice: "A plan may well exist. Keep searching, and stop once a best plan shows.",
  },
  timeUp: {
    title: "No plan was found in time",
    icon: Clock,
    tone: "wary",
    cause: "The search reached its limit first",
    advice: "A plan may still exist. Allow more time, or choose another method, under Advanced.",
  },
};

function outcomeOf({ state, plan }: Run): keyof typeof OUTCOMES {
  if (plan?.status === "infeasible") return "infeasible";
  return state === "failed" || state === "stopped" ? state : "timeUp";
}

/** Says why a run ended without a plan, and what to do next. */
export function NoPlan({ run }: { run: Run }) {
  const kind = outcomeOf(run);
  const outcome = OUTCOMES[kind];
  const reasons = [...(run.plan?.notes ?? []), ...(run.error ? [run.error] : [])];
  return (
    <>
      <RunHeading run={run} title={outcome.title}>
        {kind === "infeasible" ? (
          <a class="button" href={`/networks/${run.network_id}/tables`}>
            Open the network's tables
          </a>
        ) : (
          <KeepSearching run={run} label={kind === "failed" ? "Try again" : undefined} />
        )}
      </RunHeading>
      <div class="card explanation">
        <span class={`emblem ${outcome.tone}`}>
          <outcome.icon size={22} />
        </span>
        <div>
          <h2>{outcome.cause}</h2>
          {reasons.map((reason) => (
            <p key={reason}>{reason}</p>
          ))}
          <p class="muted">{outcome.advice}</p>
        </div>
      </div>
      <SearchDetails run={run} />
    </>
  );
}
