"""The as-is baseline: the changes that fix today's sites, or today's herd starts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from chainwright.analysis.forcing import CHOSEN_KINDS, set_status, statuses
from chainwright.engine.checking import Checked
from chainwright.network.changes import Change
from chainwright.network.problems import did_you_mean, refusal
from chainwright.planners.livestock.data import Livestock


@dataclass(frozen=True)
class SiteToday:
    site: str
    kind: str
    in_use: bool


@dataclass(frozen=True)
class FarmToday:
    """Periods count from 1. `earliest` is the first in which the farm is empty and clean."""

    site: str
    starts: list[int]
    earliest: int


@dataclass(frozen=True)
class Rotation:
    """A farm's starts lie at least `spacing` periods apart, and none after `last_start`."""

    farms: list[FarmToday]
    spacing: int
    last_start: int
    first_period: str


@dataclass(frozen=True)
class Today:
    """What a network says is in place: a rotation for livestock, and sites for the others."""

    sites: list[SiteToday]
    rotation: Rotation | None


def today(checked: Checked) -> Today:
    if isinstance(checked.data, Livestock):
        return Today([], _rotation(checked.data))
    kinds, status = _fixed_kinds(checked), statuses(checked.network)
    sites = [
        SiteToday(row["site"], row["kind"], status[row["site"]] in ("open", "existing"))
        for row in checked.network.table("sites").rows()
        if row["kind"] in kinds
    ]
    return Today(sites, None)


def as_is(
    checked: Checked, sites: Sequence[str], starts: Mapping[str, Sequence[int]]
) -> list[Change]:
    """Raises InvalidNetwork for a site or a period that cannot be fixed."""
    if isinstance(checked.data, Livestock):
        return _fixed_starts(checked, checked.data, starts)
    return _fixed_sites(checked, sites)


def _fixed_kinds(checked: Checked) -> tuple[str, ...]:
    """Suppliers and ports stay free: which of them to use is part of running the sites."""
    name = checked.planner.name
    return CHOSEN_KINDS[name] if name == "sourcing" else ("plant", "warehouse")


def _rotation(data: Livestock) -> Rotation:
    clean = np.where(data.herd_age < 0, 0, np.maximum(0, data.spacing - data.herd_age))
    farms = [
        FarmToday(farm, (np.flatnonzero(agreed) + 1).tolist(), int(first) + 1)
        for farm, agreed, first in zip(data.farms, data.agreed, clean, strict=True)
    ]
    return Rotation(farms, data.spacing, data.periods - data.cycle, data.calendar.name(0))


def _require_known(names: Sequence[str], known: Sequence[str], what: str) -> None:
    for name in names:
        if name not in known:
            remedy = f"{did_you_mean(name, known)}Correct the name, or leave it out."
            raise refusal(f"“{name}” is not {what}.", remedy)


def _fixed_sites(checked: Checked, in_use: Sequence[str]) -> list[Change]:
    optional, status = today(checked).sites, statuses(checked.network)
    _require_known(in_use, [one.site for one in optional], "a site that the planner chooses")
    # Closed by kind, so that a candidate added to the network later stays out as well.
    changes = [set_status("closed", "kind", list(dict.fromkeys(one.kind for one in optional)))]
    # Only what the network calls existing is free to open, or the two would not be comparable.
    if existing := [site for site in in_use if status[site] == "existing"]:
        changes.append(set_status("existing", "site", existing))
    if others := [site for site in in_use if status[site] != "existing"]:
        changes.append(set_status("open", "site", others))
    if checked.planner.name == "expansion" and "options" in checked.network.tables:
        changes.append(Change(action="remove", table="options"))
    return changes


def _fixed_starts(
    checked: Checked, data: Livestock, starts: Mapping[str, Sequence[int]]
) -> list[Change]:
    _require_known(list(starts), data.farms, "a farm of the network")
    wanted = np.zeros_like(data.agreed)
    for farm, periods in starts.items():
        if outside := [period for period in periods if not 1 <= period <= data.periods]:
            message = f"{farm} cannot start a herd in period {outside[0]}."
            raise refusal(message, f"Periods run from 1 to {data.periods}.")
        wanted[data.farms.index(farm), [period - 1 for period in periods]] = True
    changes, added = [], wanted & ~data.agreed
    if (data.agreed & ~wanted).any():
        changes, added = [Change(action="remove", table="starts")], wanted
    for farm, row in zip(data.farms, added, strict=True):
        if labels := [data.calendar.labels[period] for period in np.flatnonzero(row)]:
            where: dict[str, list[str | int]] = {"site": [farm], "period": [*labels]}
            changes.append(Change(action="insert", table="starts", where=where))
    # A farm that stands idle today is a fact to be costed, and no reason to refuse.
    if checked.network.setting("min_cycles") and (wanted.sum(axis=1) < data.cycles_owed).any():
        changes.append(Change(action="set", table="settings", column="min_cycles", value=0))
    closing = Change(action="set", table="settings", column="other_starts", value="forbidden")
    return [*changes, closing]
