import { Ban, CircleAlert, Clock, Square } from "lucide-preact";
import { usePlanner } from "../api/catalogue";
import type { Run } from "../api/client";
import { DrawFront } from "../fronts/DrawFront";
import { limitsInWords } from "./aims";
import { KeepSearching } from "./KeepSearching";
import { Remedies } from "./Remedies";
import { RunHeading } from "./RunHeading";
import { SearchDetails } from "./SearchDetails";

const OUTCOMES = {
  infeasible: {
    title: "No plan can meet every rule",
    icon: Ban,
    tone: "bad",
    cause: "The network asks for more than it allows",
    advice: "Raise a limit, add a lane, or ask for less. Then solve again.",
  },
  tooStrict: {
    title: "No plan can meet every rule and limit",
    icon: Ban,
    tone: "bad",
    cause: "The limits may ask for more than the network allows",
    advice: "Ease a limit, or solve without any to see what is in reach.",
  },
  refused: {
    title: "This aim needs a limit",
    icon: CircleAlert,
    tone: "wary",
    cause: "As it is asked, the question has no best answer",
    advice: "The simplest cure is a minimum net present value (min_npv), such as 0 to break even.",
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
    advice: "A plan may well exist. Search on, and stop once a plan shows.",
  },
  timeUp: {
    title: "No plan was found in time",
    icon: Clock,
    tone: "wary",
    cause: "The search reached its limit first",
    advice: "A plan may still exist. Allow more time, or choose another method, under Advanced.",
  },
};

function outcomeOf({ state, plan, front, refused }: Run, limited: boolean): keyof typeof OUTCOMES {
  if (refused) return "refused";
  if ((front ?? plan)?.status === "infeasible") return limited ? "tooStrict" : "infeasible";
  return state === "failed" || state === "stopped" ? state : "timeUp";
}

/** Says why a run ended without a plan, and what to do next. */
export function NoPlan({ run }: { run: Run }) {
  const kind = outcomeOf(run, !!limitsInWords(run, usePlanner(run.planner)));
  const outcome = OUTCOMES[kind];
  const { notes = [], remedies = [] } = run.front ?? run.plan ?? {};
  const reasons = [...notes, ...(run.error ? [run.error] : [])];
  return (
    <>
      <RunHeading run={run} title={outcome.title}>
        {kind === "infeasible" ? (
          <a class="button" href={`/networks/${run.network_id}/tables`}>
            Open the network's tables
          </a>
        ) : run.front ? (
          <DrawFront
            primary
            label="Draw again"
            network={run.network_id}
            planner={run.planner}
            again={run}
          />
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
          {!remedies.length && <p class="muted">{outcome.advice}</p>}
        </div>
      </div>
      {remedies.length > 0 && <Remedies run={run} remedies={remedies} told={notes} />}
      <SearchDetails run={run} />
    </>
  );
}
