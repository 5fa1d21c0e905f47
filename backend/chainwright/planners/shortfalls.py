"""Why a network has no plan, and what would give it one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from chainwright.arrays import Floats, finite
from chainwright.network.changes import Change
from chainwright.network.lookup import compact
from chainwright.wording import listing, number

MOST_OBSTACLES = 5  # of one kind, that a planner names


class _Document(BaseModel):
    model_config = ConfigDict(frozen=True, json_schema_serialization_defaults_required=True)


class Shortfall(_Document):
    """A place where the network asks for more than it allows."""

    message: str
    limit: str = Field(description="The table, or `table.column`, that cannot be kept to.")
    keys: dict[str, str] = Field({}, description="The site, product, period or scenario.")
    needed: float | None = None
    available: float | None = None


class Remedy(_Document):
    """Changes with which the network has a plan. One was found, and passed the evaluator."""

    title: str
    changes: list[Change]
    options: dict[str, float] = Field({}, description="Options of the run that must change too.")
    shortfalls: list[Shortfall] = Field([], description="The largest of those that it makes up.")
    smallest: bool = Field(False, description="Whether less of the same is proven not to do.")


@dataclass(frozen=True)
class Obstacle:
    """What a quick check has found, and changes that may remove it, the most modest first."""

    shortfall: Shortfall
    cures: Sequence[Remedy] = ()


def obstacle(
    message: str,
    limit: str,
    amounts: tuple[Any, Any] = (None, None),
    cures: Sequence[Remedy] = (),
    **keys: str | None,
) -> Obstacle:
    """`amounts` are the needed and the available."""
    named = {key: name for key, name in keys.items() if name is not None}
    needed, available = amounts
    found = Shortfall(message=message, limit=limit, keys=named, needed=needed, available=available)
    return Obstacle(found, cures)


def new_lanes(
    origins: Sequence[str], destinations: Sequence[str], column: str, value: float
) -> list[Remedy]:
    """A lane between the first of each, and failing that between all."""

    def cure(starts: Sequence[str], ends: Sequence[str]) -> Remedy:
        where: dict[str, list[str | int]] = {"origin": [*starts], "destination": [*ends]}
        change = Change(action="insert", table="lanes", column=column, value=value, where=where)
        lanes = "a lane" if len(starts) == len(ends) == 1 else "lanes"
        title = f"Add {lanes} from {listing(starts, 3)} to {listing(ends, 3)}"
        guess = f"{column.replace('_', ' ')} of {number(value)}"
        return Remedy(title=f"{title}, at an assumed {guess}", changes=[change])

    if not origins or not destinations:
        return []
    return [cure(origins[:1], destinations[:1]), cure(origins, destinations)]


def new_production(sites: Sequence[str], product: str, unit_cost: float) -> list[Remedy]:
    if not sites:
        return []
    where: dict[str, list[str | int]] = {"site": [*sites], "product": [product]}
    change = Change(
        action="insert", table="production", column="unit_cost", value=unit_cost, where=where
    )
    return [Remedy(title=f"Let {listing(sites, 3)} make {product}", changes=[change])]


def dearest(*values: Floats) -> float:
    """The greatest finite value: a cautious guess for a new lane or product."""
    return float(f"{max(finite(compact(part)).max(initial=0.0) for part in values):.3g}")


def written(shortfalls: Iterable[Shortfall], remedies: Iterable[Remedy]) -> dict[str, Any]:
    """The part of a plan's or a front's JSON that only an impossible network has."""
    parts = {"shortfalls": shortfalls, "remedies": remedies}
    dumped = {name: [one.model_dump() for one in part] for name, part in parts.items()}
    return dumped if any(dumped.values()) else {}


def read_back(document: dict[str, Any]) -> dict[str, Any]:
    return document | {
        "shortfalls": [Shortfall.model_validate(one) for one in document.get("shortfalls", ())],
        "remedies": [Remedy.model_validate(one) for one in document.get("remedies", ())],
    }
