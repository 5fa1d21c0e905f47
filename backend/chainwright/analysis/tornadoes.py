"""Ranks inputs by how far the objective swings between their low and high ends."""

from dataclasses import asdict, dataclass
from typing import Any

from chainwright.analysis.designs import Tornado, signed
from chainwright.analysis.outcomes import Findings, Outcome, amount, objective_column
from chainwright.engine.checking import Checked
from chainwright.views.blocks import Block, Chart, Column, Listing
from chainwright.views.charts import label_axis
from chainwright.views.theme import AMBER, BLUE, INK, RED, figure, money_axis, plain
from chainwright.wording import listing

_SIDES = ("low", "high")


@dataclass(frozen=True)
class Swing:
    input: str
    low: float | None  # the objective with the input lowered
    high: float | None
    swing: float | None  # from the least to the greatest of these two and the base
    within_gaps: bool  # the bounds allow that the best plans do not differ at all
    impossible: list[str]  # "low" or "high"
    remark: str


def _within_gaps(outcomes: list[Outcome]) -> bool:
    """Whether one value lies between every plan and its bound."""
    floors, ceilings = [], []
    for plan in (o.plan for o in outcomes):
        if plan and plan.objective is not None:
            if plan.bound is None:
                return True
            floors.append(min(plan.objective, plan.bound))
            ceilings.append(max(plan.objective, plan.bound))
    return max(floors) <= min(ceilings)


def _swing(title: str, percent: float, base: Outcome, low: Outcome, high: Outcome) -> Swing:
    found = [o for o in (low, base, high) if o.objective is not None]
    values = [o.objective for o in found if o.objective is not None]
    swing = max(values) - min(values) if len(values) > 1 else None
    remarks = [
        f"{end.verdict} at {signed(side * percent)}%"
        for side, end in ((-1, low), (1, high))
        if end.objective is None
    ]
    flat = swing is not None and swing <= 1e-9 * max(map(abs, values))
    no_effect = flat and all(o.status == "optimal" for o in found)
    within_gaps = swing is not None and not no_effect and _within_gaps(found)
    if within_gaps:
        remarks.append("Smaller than the gaps")
    elif no_effect and not remarks:
        remarks.append("No effect")
    impossible = [side for side, end in zip(_SIDES, (low, high), strict=True) if end.impossible]
    return Swing(
        title, low.objective, high.objective, swing, within_gaps, impossible, "; ".join(remarks)
    )


def swings(design: Tornado, outcomes: list[Outcome]) -> list[Swing]:
    """The widest first."""
    known = {outcome.position: outcome for outcome in outcomes}
    base, *ends = (
        known.get(n) or Outcome(n, "", "stopped") for n in range(1 + 2 * len(design.inputs))
    )
    found = [
        _swing(str(varied), design.percent, base, low, high)
        for varied, low, high in zip(design.inputs, ends[::2], ends[1::2], strict=True)
    ]
    return sorted(found, key=lambda one: (one.swing is None, -(one.swing or 0)))


def _chart(checked: Checked, design: Tornado, base: float, ranked: list[Swing]) -> Any:
    traces: list[dict[str, Any]] = []
    for side, sign, colour in zip(_SIDES, (-1, 1), (BLUE, AMBER), strict=True):
        name, ends = f"Input {signed(sign * design.percent)}%", [getattr(s, side) for s in ranked]
        traces.append(
            {
                "type": "bar",
                "name": name,
                "orientation": "h",
                "x": [None if end is None else end - base for end in ends],
                "y": list(range(len(ranked))),
                "marker": {
                    "color": colour,
                    "pattern": {"shape": ["/" if s.within_gaps else "" for s in ranked]},
                },
                "hoverinfo": "text",
                "hovertext": [
                    "" if end is None else f"<b>{plain(amount(checked, end))}</b><br>{name}"
                    for end in ends
                ],
            }
        )
    axis = label_axis([swing.input for swing in ranked], len(ranked))
    axis["ticktext"] = [
        f'{text}<br><span style="font-size:11px{f";color:{RED}" * bool(s.impossible)}">{s.remark}</span>'
        if s.impossible or s.within_gaps
        else text
        for text, s in zip(axis["ticktext"], ranked, strict=True)
    ]
    return figure(
        traces,
        100 + 40 * len(ranked),
        barmode="group",
        bargap=0.25,
        showlegend=True,
        xaxis={
            **(money_axis(checked.lookup.units) if checked.planner.in_money else {}),
            "title_text": plain(f"Change from {amount(checked, base)}"),
            "showgrid": True,
            "nticks": 5,
            "zerolinecolor": INK,
        },
        yaxis={**axis, "range": [len(ranked) - 0.5, -0.5], "showgrid": False},
    )


def _summary(checked: Checked, design: Tornado, ranked: list[Swing]) -> str:
    sentences = []
    if clear := [(s.input, s.swing) for s in ranked if s.swing and not s.within_gaps]:
        title, swing = clear[0]
        rank = "matters most" if title == ranked[0].input else "has the largest clear effect"
        sentences.append(
            f"{title} {rank}: ±{design.percent:g}% swings "
            f"{checked.planner.objective.lower()} by {amount(checked, swing)}."
        )
    if unclear := [swing.input for swing in ranked if swing.within_gaps]:
        sentences.append(f"The gaps are too wide to tell the effect of {listing(unclear, 3)}.")
    ends = [
        f"{swing.input} {signed(design.percent if side == 'high' else -design.percent)}%"
        for swing in ranked
        for side in swing.impossible
    ]
    if ends:
        sentences.append(f"No plan is possible with {listing(ends, 3)}.")
    return " ".join(sentences) or "No input has shown an effect."


def read_tornado(checked: Checked, design: Tornado, outcomes: list[Outcome]) -> Findings:
    ranked, objective = swings(design, outcomes), checked.planner.objective
    base = next((outcome.objective for outcome in outcomes if outcome.position == 0), None)
    blocks: list[Block] = []
    if base is not None:
        note = "Each input is changed alone, and the network is solved again."
        if any(swing.within_gaps for swing in ranked):
            note += " A hatched swing is smaller than the gaps, and may be no swing at all."
        blocks.append(Chart(objective, _chart(checked, design, base, ranked), note))
    columns = [
        Column("input", "Input"),
        objective_column(checked, "low", f"At {signed(-design.percent)}%"),
        objective_column(checked, "base", "As it is"),
        objective_column(checked, "high", f"At {signed(design.percent)}%"),
        objective_column(checked, "swing", "Swing"),
        Column("remark", "Remark"),
    ]
    rows = [asdict(swing) for swing in ranked]
    blocks.append(Listing("Swings", columns, [row | {"base": base} for row in rows], objective))
    return Findings(_summary(checked, design, ranked), blocks, {"base": base, "swings": rows})
