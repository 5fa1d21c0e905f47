"""The lanes between two sets of sites: those listed in `lanes`, and those that rules make."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.network.fields import TABLES
from chainwright.network.lookup import Grid, Lookup, Names, compact
from chainwright.network.places import great_circle_km
from chainwright.network.tables import Cell

_RULE_VALUES = ("unit_cost", "cost_per_km", "max_distance", "detour")


@dataclass(frozen=True)
class Lanes:
    """Read-only arrays by origin, destination and the further axes that were asked for."""

    exists: Bools
    unit_cost: Floats
    distance: Floats
    grid: Grid

    @property
    def cost_or_infinity(self) -> Floats:
        """The unit cost, and infinity where there is no lane."""
        cost = np.where(compact(self.exists), compact(self.unit_cost), np.inf)
        return np.broadcast_to(cost, self.exists.shape)


def read_lanes(
    lookup: Lookup, origins: Sequence[str], destinations: Sequence[str], **axes: Names
) -> Lanes:
    grid = lookup.grid("lanes", origin=origins, destination=destinations, **axes)
    exists = compact(grid.listed)
    unit_cost = compact(grid.numbers("unit_cost", np.nan))
    distance = compact(grid.numbers("distance", np.nan))
    if "lane_rules" in lookup.network.tables and exists.size:
        ruled, rule = _apply_rules(lookup, origins, destinations, axes)
        direct = great_circle_km(lookup.coordinates(origins), lookup.coordinates(destinations))
        direct = direct.reshape(direct.shape + (1,) * len(axes))
        distance = np.where(np.isnan(distance) & ruled, direct * rule["detour"], distance)
        by_distance = ((rule["cost_per_km"] > 0) & np.isnan(unit_cost)) | (
            np.isfinite(rule["max_distance"]) & ~exists
        )
        _require_positions(lookup, origins, destinations, ruled & by_distance & np.isnan(distance))
        exists = exists | (ruled & ~(distance > rule["max_distance"]))
        by_rule = rule["unit_cost"] + rule["cost_per_km"] * np.nan_to_num(distance)
        unit_cost = np.where(np.isnan(unit_cost), by_rule, unit_cost)
    if set(origins) & set(destinations):
        apart = np.not_equal.outer(np.array(origins, object), np.array(destinations, object))
        exists = exists & apart.reshape(apart.shape + (1,) * len(axes))
    return Lanes(
        np.broadcast_to(exists, grid.shape),
        np.broadcast_to(np.nan_to_num(unit_cost), grid.shape),
        np.broadcast_to(np.nan_to_num(distance), grid.shape),
        grid,
    )


def _apply_rules(
    lookup: Lookup, origins: Sequence[str], destinations: Sequence[str], axes: dict[str, Names]
) -> tuple[Bools, dict[str, Floats]]:
    """Which lanes a rule covers, and the values of the most specific rule for each."""
    rules = lookup.network.table("lane_rules")
    covers = [_covered(lookup, rule, origins, destinations, axes) for rule in rules.rows()]
    lookup.mark_read(rules, None, np.array([cover.any() for cover, _ in covers]))
    shape = np.broadcast_shapes(*(cover.shape for cover, _ in covers))
    ruled = np.zeros(shape, dtype=bool)
    for cover, _ in covers:
        ruled |= cover
    values = {}
    for column in _RULE_VALUES:
        lookup.mark_read(rules, column, np.array([cover.any() for cover, _ in covers]))
        given = np.array(rules[column], dtype=float)
        winner, rank = np.full(shape, -1), np.full(shape, -1)
        for index in sorted(np.flatnonzero(~np.isnan(given)).tolist(), key=lambda i: -covers[i][1]):
            cover, specific = covers[index]
            rivals = winner[cover & (rank == specific)]
            for rival in np.unique(rivals[given[rivals] != given[index]]).tolist():
                rows = f"Rows {rules.row_number(rival)} and {rules.row_number(index)}"
                message = f"{rows} give the same lanes different values."
                remedy = "Delete one, or add a more specific rule for the lanes that they share."
                lookup.report.add(rules.problem("error", index, column, message, remedy))
            takes = cover & (winner < 0)
            winner[takes], rank[takes] = index, specific
        default = TABLES["lane_rules"].fields[column].default
        values[column] = np.array([*given, default], dtype=float)[winner]
    return ruled, values


def _covered(
    lookup: Lookup,
    rule: dict[str, Cell],
    origins: Sequence[str],
    destinations: Sequence[str],
    axes: dict[str, Names],
) -> tuple[Bools, int]:
    """The lanes that one rule covers, and how specific it is: keys count most, then groups."""
    masks, specific = [], 0
    for key, sites in (("origin", origins), ("destination", destinations)):
        label = rule.get(key)
        in_group = np.array([group == label for group in lookup.texts("sites", "group", sites)])
        of_kind = np.array([kind == label for kind in lookup.texts("sites", "kind", sites)])
        masks.append(np.ones(len(sites), dtype=bool) if label is None else in_group | of_kind)
        specific += 0 if label is None else 3 if of_kind.any() else 4
    for key, names in axes.items():
        if key in rule and isinstance(names, Sequence):
            masks.append(np.array([name == rule[key] for name in names]))
            specific += 3
        else:
            masks.append(np.ones(1, dtype=bool))
    cover = masks[0]
    for mask in masks[1:]:
        cover = np.logical_and.outer(cover, mask)
    return cover, specific


def _require_positions(
    lookup: Lookup, origins: Sequence[str], destinations: Sequence[str], unmeasured: Bools
) -> None:
    lanes = unmeasured.reshape(len(origins), len(destinations), -1)
    for sites, others in ((origins, (1, 2)), (destinations, (0, 2))):
        unplaced = np.isnan(lookup.coordinates(sites)[:, 0])
        for index in np.flatnonzero(lanes.any(axis=others) & unplaced).tolist():
            message = f"A lane rule needs the position of {sites[index]}."
            remedy = "Fill in latitude and longitude, or city and country."
            lookup.flag("error", "sites", sites[index], "latitude", message, remedy)
