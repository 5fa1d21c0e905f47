"""A sweep's curves, and where its decision changes."""

import re
from dataclasses import asdict, dataclass
from itertools import pairwise, zip_longest

from chainwright.analysis.designs import Sweep
from chainwright.analysis.outcomes import (
    Findings,
    Outcome,
    amount,
    outcome_columns,
)
from chainwright.analysis.sweep_charts import Curves, Measure
from chainwright.engine.checking import Checked
from chainwright.views.blocks import Block, Chart, Column, Listing, Note, Width
from chainwright.views.charts import heading
from chainwright.wording import listing

# Section 7 of Nakrachata-Amon et al. (2024). Its fifth measure is the total cost.
_PAPER = {
    "Inventory cost at the farms": ("animal_stock",),
    "Inventory cost at the feed mill": ("feed_stock",),
    "Set-up cost at the feed mill": ("setups",),
    "Total cost at the feed mill": ("feed_stock", "setups"),
}
_PAPER_NOTE = (
    "The paper's five measures are the total cost and the first four curves below it. Its inventory "
    "at the farms is the finished animals that wait for an order, and its total at the mill is "
    "inventory plus set-ups. Demand is rounded to whole animals in each period."
)


@dataclass(frozen=True)
class Turn:
    """Two neighbouring plans decide differently."""

    after: float
    by: float
    added: list[str]
    dropped: list[str]
    proven: bool  # whether both plans are proven best. If not, more search might undo the change


def _in_order(decisions: frozenset[str]) -> list[str]:
    return sorted(decisions, key=lambda text: re.sub(r"\d+", lambda n: n[0].zfill(12), text))


def turns(design: Sweep, outcomes: list[Outcome]) -> list[Turn]:
    return [
        Turn(
            design.values[before.position],
            design.values[after.position],
            _in_order(after.decisions - before.decisions),
            _in_order(before.decisions - after.decisions),
            before.status == after.status == "optimal",
        )
        for before, after in pairwise(o for o in outcomes if o.objective is not None)
        if before.decisions != after.decisions
    ]


def _measures(checked: Checked, design: Sweep, outcomes: list[Outcome]) -> list[Measure]:
    plans = {o.position: o.plan for o in outcomes if o.plan and o.plan.found}
    sums = dict(_PAPER) if design.measures == "paper" and plans else {}
    covered = {kind for kinds in sums.values() for kind in kinds}
    for plan in plans.values():
        sums |= {heading(k): (k,) for k, cost in plan.costs.items() if cost and k not in covered}
    costs = [
        Measure(
            title,
            {n: sum(plan.costs.get(kind, 0.0) for kind in kinds) for n, plan in plans.items()},
            checked.planner.in_money,
        )
        for title, kinds in sums.items()
    ]
    return costs + [
        Measure(o.title, {n: (p.objectives or {})[o.name] for n, p in plans.items()}, o.in_money)
        for o in checked.planner.objectives
        if plans and o.title != checked.planner.objective
    ]


def _summary(checked: Checked, design: Sweep, outcomes: list[Outcome], found: list[Turn]) -> str:
    def label(outcome: Outcome) -> str:
        return design.label(design.values[outcome.position])

    ends = [
        f"{amount(checked, o.objective)} at {label(o)}" for o in outcomes if o.objective is not None
    ]
    sentences = []
    if len(ends) == 1:
        sentences.append(f"{checked.planner.objective} is {ends[0]}.")
    elif ends:
        unsure = sum(not turn.proven for turn in found)
        which = "that" if unsure == len(found) else f"{unsure} of these"
        doubt = f", though the gaps leave {which} in doubt" if unsure else ""
        times = {1: "once", 2: "twice"}.get(len(found), f"{len(found)} times")
        sentences += [
            f"{checked.planner.objective} goes from {ends[0]} to {ends[-1]}.",
            f"The decision changes {times}{doubt}."
            if found
            else "The decision is the same in all these plans.",
        ]
    if impossible := [label(outcome) for outcome in outcomes if outcome.impossible]:
        sentences.append(f"No plan is possible at {listing(impossible)}.")
    return " ".join(sentences) or "No step has a plan."


def _turn_listing(design: Sweep, found: list[Turn]) -> Listing:
    return Listing(
        "Where the decision changes",
        [
            Column("between", "Between"),
            Column("sure", "Certain"),
            Column("dropped", "Only at the lower value"),
            Column("added", "Only at the higher value"),
        ],
        [
            {
                "between": f"{design.label(turn.after)} and {design.label(turn.by)}",
                "sure": "Both plans proven best" if turn.proven else "No: within the gaps",
                "added": added,
                "dropped": dropped,
            }
            for turn in found
            for dropped, added in zip_longest(turn.dropped, turn.added)
        ],
        note="A plan that is not proven best may differ only because its search ended early. "
        "Two equally good plans can differ too.",
        empty="No two plans decide differently.",
    )


def _step_listing(
    checked: Checked, design: Sweep, outcomes: list[Outcome], measures: list[Measure]
) -> Listing:
    columns = [
        Column("value", "Change (%)" if design.mode == "percent" else "Value", "number"),
        *outcome_columns(checked, "Step")[1:],
        *(Column(m.title, m.title, "money" if m.in_money else "number") for m in measures),
        Column("seconds", "Seconds", "number"),
    ]
    rows = [
        outcome.row()
        | {"value": design.values[outcome.position]}
        | {measure.title: measure.values.get(outcome.position) for measure in measures}
        for outcome in outcomes
    ]
    return Listing("Steps", columns, rows, note=str(design.input))


def read_sweep(checked: Checked, design: Sweep, outcomes: list[Outcome]) -> Findings:
    found, measures = turns(design, outcomes), _measures(checked, design, outcomes)
    curves = Curves(checked, design, outcomes)
    width: Width = "narrow" if len(measures) % 3 == 0 or len(measures) > 6 else "half"
    blocks: list[Block] = [
        *([Note(_PAPER_NOTE)] if design.measures == "paper" else []),
        Chart(
            checked.planner.objective,
            curves.objective([(turn.after + turn.by) / 2 for turn in found]),
            "The best possible lies between a plan and its bound.",
        ),
        *(Chart(measure.title, curves.measure(measure), width=width) for measure in measures),
        _turn_listing(design, found),
        _step_listing(checked, design, outcomes, measures),
    ]
    document = {"decision_changes": [asdict(turn) for turn in found]}
    return Findings(_summary(checked, design, outcomes, found), blocks, document)
