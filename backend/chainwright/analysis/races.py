"""Which method gets furthest, and how soon."""

import math
from typing import Any

from chainwright.analysis.designs import Race
from chainwright.analysis.outcomes import Findings, Outcome, amount, outcome_columns
from chainwright.engine.checking import Checked
from chainwright.optimize.search import relative_gap
from chainwright.views.blocks import Block, Chart, Column, Listing, Note
from chainwright.views.convergence import rival_curves
from chainwright.wording import counted, listing, number


def _standing(outcome: Outcome) -> dict[str, Any]:
    """While a method runs, it stands where its curve does."""
    row = outcome.row()
    if outcome.plan is None and outcome.trace:
        last = outcome.trace[-1]
        row |= {"objective": last["best"], "bound": last["bound"], "seconds": last["seconds"]}
        row["gap"] = relative_gap(last["best"], last["bound"])
    plans = [p for p in outcome.trace if p["best"] is not None and row["objective"] is not None]
    final = (p for p in plans if math.isclose(p["best"], row["objective"], rel_tol=1e-7))
    return row | {
        "first_plan_seconds": plans[0]["seconds"] if plans else None,
        "best_plan_seconds": next((point["seconds"] for point in final), None),
    }


def most_at_once(outcomes: list[Outcome]) -> int:
    spans = [(o.started_at, o.finished_at) for o in outcomes if o.started_at]
    return max(
        (sum(a <= start and (b is None or start < b) for a, b in spans) for start, _ in spans),
        default=0,
    )


def _conditions(design: Race, outcomes: list[Outcome]) -> str:
    options, together = design.options, most_at_once(outcomes)
    sharing = (
        f"Up to {together} ran at the same time, and shared their computer with each other and"
        if together > 1
        else "They ran one at a time, and shared their computer only"
    )
    return (
        f"Each method has {counted(options.threads or 1, 'core')}, {number(options.time_limit)} s "
        f"and the same seed and target gap. Its clock starts with its own search, so waiting and "
        f"compiling do not count. {sharing} with any other work on it."
    )


def _summary(checked: Checked, outcomes: list[Outcome]) -> str:
    plans = [(o.name, o.plan) for o in outcomes if o.plan and o.plan.found]
    if proofs := [
        (p.seconds, name, p.objective or 0) for name, p in plans if p.status == "optimal"
    ]:
        seconds, name, value = min(proofs)
        return (
            f"{name} was the quickest to prove the best plan, {amount(checked, value)}, "
            f"in {number(seconds)} s."
        )
    if plans:
        values = {name: plan.objective or 0 for name, plan in plans}
        best = (max if checked.planner.maximise else min)(values.values())
        leaders = [name for name, v in values.items() if math.isclose(v, best, rel_tol=1e-7)]
        return f"No plan is proven best. The best found, {amount(checked, best)}, is from {listing(leaders)}."
    if any(outcome.impossible for outcome in outcomes):
        return "No plan is possible for this network."
    return "No method has finished with a plan."


def read_race(checked: Checked, design: Race, outcomes: list[Outcome]) -> Findings:
    standings = [_standing(outcome) for outcome in outcomes]
    columns = [
        *outcome_columns(checked, "Method"),
        Column("first_plan_seconds", "First plan (s)", "number"),
        Column("best_plan_seconds", "Its best plan (s)", "number"),
        Column("seconds", "Time (s)", "number"),
    ]
    blocks: list[Block] = [
        Chart(
            "Convergence",
            rival_curves([(outcome.name, outcome.trace) for outcome in outcomes], checked),
            "A solid line is a method's best plan, and a dotted one its bound. Time is on a log scale.",
        ),
        Note(_conditions(design, outcomes)),
        Listing("Methods", columns, standings),
    ]
    document = {"standings": standings, "most_at_once": most_at_once(outcomes)}
    return Findings(_summary(checked, outcomes), blocks, document)
