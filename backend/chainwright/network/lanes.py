"""The lanes between two sets of sites: those listed in `lanes`, and those that rules make."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.network.fields import TABLES
from chainwright.network.grids import limit_stored
from chainwright.network.lookup import Grid, Lookup, Names, compact
from chainwright.network.places import great_circle_km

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


def limit_model(lookup: Lookup) -> None:
    """With modes, any site may ship to any other, and each such lane is held in full."""
    if lookup.planner in TABLES["modes"].planners:
        sites = sum(status != "closed" for status in lookup.network.table("sites")["status"])
        modes, products = (max(len(lookup.names(table)), 1) for table in ("modes", "products"))
        limit_stored((sites, sites, modes, products, len(lookup.calendar)))


def read_lanes(
    lookup: Lookup, origins: Sequence[str], destinations: Sequence[str], **axes: Names
) -> Lanes:
    grid = lookup.grid("lanes", origin=origins, destination=destinations, **axes)
    rules = lookup.network.table("lane_rules")
    ruled_axes = (len(names) if key in rules.columns else 1 for key, names in axes.items())
    shape = (len(origins), len(destinations), *ruled_axes)
    limit_stored(np.broadcast_shapes(shape, grid.stored_shape))
    exists = compact(grid.listed)
    unit_cost = compact(grid.numbers("unit_cost", np.nan))
    distance = compact(grid.numbers("distance", np.nan))
    if "lane_rules" in lookup.network.tables and exists.size:
        ruled, rule = _apply_rules(lookup, origins, destinations, axes, shape)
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
    pairs = np.broadcast_to(exists.any(axis=tuple(range(2, exists.ndim))), shape[:2])
    for sites, linked in ((origins, pairs.any(axis=1)), (destinations, pairs.any(axis=0))):
        for site, has_lane in zip(sites, np.ravel(linked).tolist(), strict=True):
            lookup.has_lane[site] = has_lane or lookup.has_lane.get(site, False)
    return Lanes(
        np.broadcast_to(exists, grid.shape),
        np.broadcast_to(np.nan_to_num(unit_cost), grid.shape),
        np.broadcast_to(np.nan_to_num(distance), grid.shape),
        grid,
    )


def _apply_rules(
    lookup: Lookup,
    origins: Sequence[str],
    destinations: Sequence[str],
    axes: dict[str, Names],
    shape: tuple[int, ...],
) -> tuple[Bools, dict[str, Floats]]:
    """Which lanes a rule covers, and the values of the most specific rule for each."""
    rules = lookup.network.table("lane_rules")
    covers = _covers(lookup, origins, destinations, axes, shape)
    used = np.array([all(along.size for along in cover) for cover, _ in covers])
    ruled = np.zeros(shape, dtype=bool)
    for cover, _ in covers:
        ruled[cover] = True
    values = {}
    for column in _RULE_VALUES:
        lookup.mark_read(rules, column, used)
        given = np.array(rules[column], dtype=float)
        winner, rank = np.full(shape, -1, np.int32), np.full(shape, -1, np.int8)
        for index in sorted(np.flatnonzero(~np.isnan(given)).tolist(), key=lambda i: -covers[i][1]):
            cover, specific = covers[index]
            held, ranked = winner[cover], rank[cover]
            rivals = held[ranked == specific]
            for rival in np.unique(rivals[given[rivals] != given[index]]).tolist():
                rows = f"Rows {rules.row_number(rival)} and {rules.row_number(index)}"
                message = f"{rows} give the same lanes different values."
                remedy = "Delete one, or add a more specific rule for the lanes that they share."
                lookup.report.add(rules.problem("error", index, column, message, remedy))
            winner[cover] = np.where(held < 0, index, held)
            rank[cover] = np.where(held < 0, specific, ranked)
        default = TABLES["lane_rules"].fields[column].default
        values[column] = np.array([*given, default], dtype=float)[winner]
    return ruled, values


def _covers(
    lookup: Lookup,
    origins: Sequence[str],
    destinations: Sequence[str],
    axes: dict[str, Names],
    shape: tuple[int, ...],
) -> list[tuple[tuple[Ints, ...], int]]:
    """The index of each rule's lanes, and how specific it is: keys count most, then groups."""
    ends = {
        key: [np.array(lookup.texts("sites", c, sites), dtype=object) for c in ("kind", "group")]
        for key, sites in (("origin", origins), ("destination", destinations))
    }
    covers = []
    for rule in lookup.network.table("lane_rules").rows():
        masks, specific = [], 0
        for key, size in zip([*ends, *axes], shape, strict=True):
            if key in rule and key in ends:
                of_kind, in_group = (labels == rule[key] for labels in ends[key])
                masks.append(of_kind | in_group)
                specific += 3 if of_kind.any() else 4
            elif key in rule:
                masks.append(np.array(axes[key], dtype=object) == rule[key])
                specific += 3
            else:
                masks.append(np.ones(size, dtype=bool))
        covers.append((np.ix_(*masks), specific))
    return covers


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
