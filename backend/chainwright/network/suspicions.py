"""Warnings of what is allowed but looks like a slip: an amount, a position, a site cut off."""

from collections.abc import Iterator, Sequence

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.network.fields import TABLES, Field
from chainwright.network.lookup import Lookup
from chainwright.network.misplaced import misplaced_sites
from chainwright.network.problems import LISTED_PER_COLUMN, Problem
from chainwright.network.tables import Network, Table
from chainwright.wording import number

# Rows that agree in these columns are neighbours, and should be of one order of size.
_ALIKE_BY = ("kind", "product", "input", "mode")
# Each row of these is a thing of its own, as a truck and a ship are.
_UNALIKE = ("modes", "impact_categories", "impacts", "scenarios")
# In powers of ten: a slip is far from the middle, with nothing between it and the usual values.
_USUAL, _FAR, _GAP = 1.0, 2.5, 2.0


def slips(network: Network, planner: str) -> Iterator[Problem]:
    yield from misplaced_sites(network.table("sites"))
    for name, table in network.tables.items():
        if name not in _UNALIKE:
            yield from _odd_amounts(table, planner)


def cut_off(lookup: Lookup, obstacles: Sequence[str]) -> Iterator[Problem]:
    """Sites without a lane among those that the planner read, unless an obstacle says so too."""
    sites = lookup.network.table("sites")
    told = {cause.partition(" has no lane")[0] for cause in obstacles}
    for index, name in enumerate(sites["site"]):
        if not lookup.has_lane.get(name, True) and name not in told:
            message = f"{name} has no lane to or from it, so nothing can travel there."
            remedy = "Add a lane or a lane rule, or set its status to closed."
            yield sites.problem("warning", index, "site", message, remedy)


def _is_amount(field: Field, planner: str) -> bool:
    scaled = field.unit not in ("degrees", "share", "points")
    return field.type == "number" and scaled and planner in field.planners


def _neighbourhoods(table: Table) -> Ints:
    groups = np.zeros(len(table), np.int64)
    for column in _ALIKE_BY:
        if cells := table.columns.get(column):
            codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
            groups = groups * len(codes) + np.fromiter(map(codes.get, cells), np.int64)
    return groups


def _odd_amounts(table: Table, planner: str) -> Iterator[Problem]:
    for column, cells in table.columns.items():
        field = TABLES[table.name].fields[column]
        if not _is_amount(field, planner):
            continue
        values = np.array(cells, dtype=float)
        rows = np.flatnonzero(values > 0)
        sizes = np.log10(values[rows])
        if len(rows) < 3 or np.ptp(sizes) < _FAR:
            continue
        odd, usual = _outliers(sizes, _neighbourhoods(table)[rows])
        if field.unit == "km":  # two sites may well be next door
            odd, usual = odd[sizes[odd] > sizes[usual]], usual[sizes[odd] > sizes[usual]]
        for row, other in zip(rows[odd][:LISTED_PER_COLUMN], rows[usual], strict=False):
            low, high = sorted((float(values[row]), float(values[other])))
            times = f"{number(float(f'{high / low:.2g}'))} times" if high < low * 1e15 else "far"
            side = "larger" if values[row] == high else "smaller"
            message = f"This is {times} {side} than the {number(values[other])} of similar rows."
            remedy = "Check its unit, its decimal mark and its zeros."
            yield table.problem("warning", int(row), column, message, remedy)


def _outliers(sizes: Floats, groups: Ints) -> tuple[Ints, Ints]:
    """Where the sizes lie that stand far out of their group, and where that group's median does."""
    order = np.lexsort((sizes, groups))
    sizes = sizes[order]
    _, first, group, count = np.unique(groups[order], True, True, True)
    median = (first + (count - 1) // 2)[group]
    off = sizes - sizes[median]
    far = np.abs(off) >= _FAR
    agreeing = np.bincount(group, np.abs(off) <= _USUAL)
    settled = (agreeing >= 2) & (3 * agreeing >= 2 * count)
    near = np.where(far, 0.0, off)
    low, high = np.minimum.reduceat(near, first)[group], np.maximum.reduceat(near, first)[group]
    odd = far & settled[group] & ((off >= high + _GAP) | (off <= low - _GAP))
    return order[odd], order[median[odd]]
