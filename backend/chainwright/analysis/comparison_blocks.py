"""A comparison as blocks, for the dashboard and the report."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from chainwright.analysis.comparing import Comparison, Entry, difference
from chainwright.analysis.comparison_flows import flow_blocks, schedule_blocks
from chainwright.analysis.verdicts import pair_verdict, verdict
from chainwright.network.tables import Cell
from chainwright.planners.aims import Objective
from chainwright.views.blocks import Block, Chart, Column, Controls, Format, Listing, Note
from chainwright.views.charts import heading, ranked_bars
from chainwright.views.objectives import amount
from chainwright.views.report import blocks_report
from chainwright.views.theme import ACCENT, RED
from chainwright.wording import counted, listing, number

_PRINTED_ROWS = 40
_STATUS = {
    "optimal": "Proven best",
    "feasible": "Not proven best",
    "infeasible": "No plan is possible",
    "no_plan": "No plan found",
}


def _format(objective: Objective) -> Format:
    return "money" if objective.in_money else "number"


def _standings(comparison: Comparison) -> Listing:
    objectives = comparison.first.objectives
    rows = [
        {"run": e.label, "status": _STATUS[e.plan.status], "gap": e.plan.gap}
        | {"aim": e.optimised.title, "bound": e.plan.bound}
        | e.values
        for e in comparison.entries
    ]
    columns = [
        Column("run", "Run"),
        Column("status", "Outcome"),
        *([Column("aim", "Solved for")] if len(objectives) > 1 else []),
        *(Column(o.name, o.title, _format(o)) for o in objectives),
        *([] if len(objectives) > 1 else [Column("bound", "Bound", _format(objectives[0]))]),
        Column("gap", "Gap", "percent"),
    ]
    return Listing("Results", columns, rows)


def _by_kind(comparison: Comparison, objective: Objective, other: Entry) -> list[Block]:
    first, found = comparison.first, comparison.found
    parts = [entry.parts[objective.name] for entry in found]
    kinds = dict.fromkeys(kind for part in parts for kind, value in part.items() if value)
    lines = [(heading(kind), [part.get(kind, 0.0) for part in parts]) for kind in kinds]
    lines.append(("Total", [entry.values[objective.name] for entry in found]))
    rows: list[dict[str, Any]] = [
        {"kind": kind} | {f"run_{n}": value for n, value in enumerate(values)}
        for kind, values in lines
    ]
    columns = [
        Column("kind", "Kind"),
        *(Column(f"run_{n}", entry.label, _format(objective)) for n, entry in enumerate(found)),
    ]
    title = f"{objective.title} by kind"
    if not (first.plan.found and other.plan.found):
        return [Listing(title, columns, rows)]
    against = next(n for n, entry in enumerate(found) if entry is other)
    for row, (_, values) in zip(rows, lines, strict=True):
        row["difference"] = difference(values[0], values[against])
    columns.append(Column("difference", "Difference", _format(objective)))
    note = f"The difference is {other.name} less {first.name}."
    moved = sorted((r for r in rows[:-1] if r["difference"]), key=lambda r: -abs(r["difference"]))
    if not moved:
        return [Listing(title, columns, rows, note)]
    changes = [row["difference"] for row in [*moved, rows[-1]]]
    bars = ranked_bars(
        [row["kind"] for row in [*moved, rows[-1]]],
        changes,
        ["+" * (change > 0) + amount(objective, change, comparison.units) for change in changes],
    )
    bars.update_traces(marker_color=[ACCENT if objective.sign * c > 0 else RED for c in changes])
    says = f"Green is better in {other.name}, and red is worse."
    beside = len(found) == 2
    return [
        Listing(title, columns, rows, note, "half" if beside else "full"),
        Chart(f"{objective.title}: what moves", bars, says, "half" if beside else "full"),
    ]


def _decisions(comparison: Comparison) -> Listing:
    found, disputed = comparison.found, comparison.disputed()
    rows = [
        {"decision": text} | {f"run_{n}": text in e.decisions for n, e in enumerate(found)}
        for text in disputed
    ]
    columns = [Column(f"run_{n}", entry.label, "yes_no") for n, entry in enumerate(found)]
    shared = len(found[0].decisions.difference(disputed))
    return Listing(
        "Decisions that differ",
        [Column("decision", "Decision"), *columns],
        rows,
        f"The plans have {counted(shared, 'decision')} in common.",
        empty="The plans take the same decisions.",
    )


def _cells(cells: Mapping[str, Cell]) -> str | None:
    shown = {k: f"{v:,.10g}" if isinstance(v, float) else v for k, v in cells.items()}
    return ", ".join(f"{k} {v}".removeprefix("value ") for k, v in shown.items()) or None


def _aim(entry: Entry, comparison: Comparison) -> str:
    limits = entry.plan.limits or {}
    kept = [
        f"{o.limit} {amount(o, limits[o.name], comparison.units)}"
        for o in entry.objectives
        if o.name in limits
    ]
    return ", ".join([f"Best {entry.optimised.title.lower()}", *kept])


def _inputs(comparison: Comparison, other: Entry) -> Listing:
    first, tables = comparison.first, comparison.inputs(other)
    rows: list[dict[str, Any]] = [
        {
            "table": heading(table.table),
            "row": ", ".join(
                f"{key} {cell}" if isinstance(cell, int) else str(cell)
                for key, cell in row.key.items()
                if cell is not None
            )
            or "All",
            "change": row.change.title(),
            "before": _cells(row.before),
            "after": _cells(row.after),
        }
        for table in tables
        for row in table.rows
    ]
    notes = []
    for table in tables:
        counts = {"changed": table.changed, "added": table.added, "removed": table.removed}
        tally = listing([f"{counted(n, 'row')} {how}" for how, n in counts.items() if n])
        partly = f" ({len(table.rows):,} listed)" * (len(table.rows) < sum(counts.values()))
        notes.append(f"{heading(table.table)}: {tally}{partly}.")
        notes += [
            f"{total.label}: {number(total.before)} to {number(total.after)}."
            for total in table.totals
            if difference(total.before, total.after)
        ]
    if (before := _aim(first, comparison)) != (after := _aim(other, comparison)):
        aim = {"table": "Options", "row": "Aim", "change": "Changed"}
        rows.insert(0, aim | {"before": before, "after": after})
    columns = [
        *(Column(key, key.title()) for key in ("table", "row", "change")),
        Column("before", first.label),
        Column("after", other.label),
    ]
    same = f"{other.name} and {first.name} have the same inputs."
    return Listing("What differs in the inputs", columns, rows, " ".join(notes), empty=same)


def _costs(comparison: Comparison, other: Entry) -> list[Block]:
    objectives = comparison.first.objectives if comparison.found else ()
    return [block for o in objectives for block in _by_kind(comparison, o, other)]


def _pair(comparison: Comparison, other: Entry, with_decisions: bool) -> list[Block]:
    first, blocks = comparison.first, _costs(comparison, other)
    if len(comparison.entries) > 2:
        said = pair_verdict(comparison, other)
        blocks.insert(0, Note(f"{said.text} {said.proof}".strip()))
    if with_decisions and len(comparison.found) > 1:
        blocks.append(_decisions(comparison))
    if first.plan.found and other.plan.found:
        draw = schedule_blocks if "starts" in first.plan.tables else flow_blocks
        blocks += draw(first, other)
    return [*blocks, _inputs(comparison, other)]


def comparison_blocks(comparison: Comparison, controls: Controls) -> list[Block]:
    """All runs side by side, and one of them against the first in detail."""
    others = comparison.entries[1:]
    label = f"Set against {comparison.first.name}"
    other = others[controls.pick("against", label, [entry.label for entry in others])]
    return [_standings(comparison), *_pair(comparison, other, True)]


def _for_paper(block: Block) -> Block:
    if not isinstance(block, Listing) or len(block.rows) <= _PRINTED_ROWS:
        return block
    note = f"{block.note} Here are the first {_PRINTED_ROWS} rows."
    return replace(block, rows=block.rows[:_PRINTED_ROWS], note=note)


def comparison_report(comparison: Comparison, origins: Mapping[str, str]) -> bytes:
    """Each run against the first. `origins` says, by label, what each was solved for."""
    said, (first, *others) = verdict(comparison), comparison.entries
    about = [{"run": label, "origin": origin} for label, origin in origins.items()]
    blocks: list[Block] = [
        *([Note(said.proof)] if said.proof else []),
        Listing("The runs", [Column("run", "Run"), Column("origin", "What was solved")], about),
        _standings(comparison),
        *(block for other in others for block in _pair(comparison, other, other is others[0])),
    ]
    subtitle = f"{first.checked.planner.title} plans compared"
    return blocks_report(said.text, subtitle, [*map(_for_paper, blocks)], comparison.units)
