"""Forcing sites in or out of a plan."""

from collections.abc import Sequence
from dataclasses import dataclass

from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.network.tables import Network

# The kinds of site that each planner chooses among. Others are simply there, unless closed.
CHOSEN_KINDS = {
    "livestock": ("farm",),
    "sourcing": ("farm", "supplier"),
    "distribution": ("plant", "warehouse"),
    "expansion": ("plant", "warehouse"),
    "sustainable": ("supplier", "plant", "warehouse", "airport", "seaport"),
}


@dataclass(frozen=True)
class SiteStanding:
    """A site's status in a run, and in its network. `chosen`: the planner decides on its use."""

    site: str
    kind: str
    status: str
    base_status: str
    chosen: bool


def statuses(network: Network) -> dict[str, str]:
    return {row["site"]: row.get("status", "candidate") for row in network.table("sites").rows()}


def standings(base: Network, changed: Network, planner: str) -> list[SiteStanding]:
    """The sites that can be forced. A livestock network cannot do without its mill or its plant."""
    before, kinds = statuses(base), changed.table("sites")["kind"]
    return [
        SiteStanding(site, kind, status, before.get(site, status), kind in CHOSEN_KINDS[planner])
        for (site, status), kind in zip(statuses(changed).items(), kinds, strict=True)
        if planner != "livestock" or kind == "farm"
    ]


def set_status(status: str, key: str, names: Sequence[str | int]) -> Change:
    return Change(action="set", table="sites", column="status", value=status, where={key: [*names]})


def _forced_sites(change: Change) -> list[str | int]:
    by_name = (change.action, change.column, list(change.where)) == ("set", "status", ["site"])
    return change.where["site"] if by_name else []


def combined(network: Network, changes: Sequence[Change], more: Sequence[Change]) -> list[Change]:
    """Both lists in turn, but a site's new status takes the place of an earlier one.

    So closing a site and freeing it again leaves no change at all.
    """
    made = list(changes)
    for change in more:
        if sites := _forced_sites(change):
            made = [kept for earlier in made for kept in _without(earlier, sites)]
            before = apply(network, made)
            if statuses(apply(before, [change])) == statuses(before):
                continue
        made.append(change)
    return made


def _without(change: Change, sites: list[str | int]) -> list[Change]:
    if not (forced := _forced_sites(change)):
        return [change]
    others = [site for site in forced if site not in sites]
    return [change.model_copy(update={"where": {"site": others}})] if others else []
