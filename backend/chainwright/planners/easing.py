"""The limits of a network that could give way: where they are in its model, and what they mean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chainwright.arrays import Amounts, Floats, Ints, finite
from chainwright.network.changes import Change
from chainwright.network.fields import TABLES, Field
from chainwright.network.lookup import compact
from chainwright.optimize.elastic import Elastic, Give
from chainwright.optimize.model import ABSENT, Model
from chainwright.optimize.search import Tables
from chainwright.planners.shortfalls import Remedy
from chainwright.wording import Units, number

_KEYS = dict.fromkeys(("farm", "supplier", "plant", "warehouse", "customer"), "site") | {
    "feed": "product",
    "raw": "product",
}


def key_of(axis: str) -> str:
    """The key of the format that a model's axis runs over."""
    return _KEYS.get(axis, axis)


@dataclass(frozen=True)
class Limit:
    """A column of the network that could be eased."""

    name: str  # table.column
    axes: str  # of its rows, as the model names them; _ for one that is not worth naming
    value: Amounts
    # The name of its rows, or a function that adds them to a model which `lift` has freed of it.
    rows: str | Callable[[Elastic], Ints]
    # Takes {needed}, {available}, each key, and the phrases {only} so much, {of} a product and {when}.
    message: str
    noun: str = ""  # as in "Raise the capacity of Plant 2"; by default the column
    upper: bool = False  # whether it is eased by raising it
    # What 1 in its rows stands for. Negative if they run the other way than the limit.
    unit: Amounts | Callable[[Any], float] = 1.0
    shown: Callable[[float], str] = number
    shared: str = ""  # keys of its table along which it is eased as one
    at: Mapping[str, str] = field(default_factory=dict)  # keys that are the same in all its rows
    drops: tuple[str, ...] = ()  # rows that were worked out from it
    lift: Callable[[Any], Any] | None = None  # the data without it, if bounds come from it too
    exact: bool = True  # whether its rows give just as easing it would
    alone: bool = False  # whether it is left out when all limits give together
    title: str = ""  # of its remedy, if not the usual one. Takes {value} and {names}
    scaled: tuple[str, ...] = ()  # the columns to multiply, if it is made of several
    waiver: Remedy | None = None  # does away with it, whatever the amounts
    removal: Remedy | None = None  # does so too, and is offered only if the amounts are not found

    @property
    def table(self) -> str:
        return self.name.partition(".")[0]

    @property
    def column(self) -> Field | None:
        """None if its rows are to be removed."""
        return TABLES[self.table].fields.get(self.name.partition(".")[2])

    @property
    def keys(self) -> list[str]:
        return [key_of(axis) for axis in self.axes.split()]

    @property
    def shared_axes(self) -> tuple[int, ...]:
        own = set(TABLES[self.table].keys) - set(self.shared.split())
        return tuple(n for n, key in enumerate(self.keys) if key not in own)

    @property
    def never_negative(self) -> bool:
        return not (self.column and self.column.numeric and self.column.minimum < 0)

    @property
    def applies(self) -> Any:
        """Where there is something to ease."""
        eased = self.upper or not self.never_negative
        return np.isfinite(self.value) & (eased | np.greater(self.value, 0))

    @property
    def last_resort(self) -> Remedy | None:
        """A way to be rid of it altogether, which takes no elastic solve to find."""
        column = self.column
        if (known := self.waiver or self.removal) or column is None:
            return known
        least = column.column.startswith("min_") and self.never_negative
        if not least and self.table != "settings":
            return None
        change = Change(
            action="set", table=self.table, column=column.column, value=0.0 if least else None
        )
        return Remedy(title=f"Do without {column.column}", changes=[change])

    def give(self, elastic: Elastic) -> Give:
        for name in self.drops:
            elastic.drop(name)
        rows = elastic.rows(self.rows) if isinstance(self.rows, str) else self.rows(elastic)
        rows = np.where(self.applies, rows, ABSENT)
        size = np.abs(finite(np.broadcast_to(self.value, rows.shape)))
        unit = self.unit(elastic.model) if callable(self.unit) else self.unit
        return Give(
            rows,
            -unit if self.upper else unit,
            np.where(size > 0, size, size.max(initial=0.0) or 1.0),
            self.shared_axes,
            1.0 if self.never_negative and not self.upper else np.inf,
        )


@dataclass(frozen=True)
class Easing:
    """A planner's module `easing` has `easing(data, lookup)`, which returns this."""

    build: Callable[[Any], Model]  # from the data, with some limits lifted
    limits: Sequence[Limit]  # the likeliest to help first
    # Choices that may as well be yes where cost is of no concern, and rows that then say nothing.
    harmless: tuple[str, ...] = ()
    implied: tuple[str, ...] = ()
    shipments: int = 0  # how many there could be: a measure of the model's size
    idle: Callable[[], Tables] | None = None  # the plan that ships nothing, which may be allowed

    def elastic(self, data: Any) -> Elastic:
        elastic = Elastic(self.build(data))
        for name in self.harmless:
            elastic.say_yes(name)
        for name in self.implied:
            elastic.drop(name)
        return elastic


def demand_limit(
    axes: str,
    demand: Floats,
    rows: str | Callable[[Elastic], Ints],
    shown: Callable[[float], str],
    **more: Any,
) -> Limit:
    message = "{only} of the {needed}{of} demanded{when} can be delivered."
    return Limit("demand.quantity", axes, demand, rows, message, "demand", shown=shown, **more)


def unserved_at_a_cost(
    units: Units, demand: Floats, shortage_cost: Floats, per_unit: Sequence[Floats], fixed: float
) -> Remedy:
    """At a cost far above that of serving it, so that a plan still serves what it can."""
    serving = sum(finite(compact(cost)).max(initial=0.0) for cost in per_unit)
    serving += fixed / max(demand.sum(), 1e-9)
    cost = float(f"{max(10 * serving, finite(shortage_cost).max(initial=0.0), 1.0):.1g}")
    return Remedy(
        title=f"Let demand go unserved at a cost of {units.money(cost)} a unit",
        changes=[Change(action="set", table="demand", column="shortage_cost", value=cost)],
    )


def min_stock_limit(
    axes: str, least: Floats, rows: str | Callable[[Elastic], Ints], **more: Any
) -> Limit:
    message = "{site} can keep {available}{of} in stock{when}, and its min_stock is {needed}."
    return Limit("storage.min_stock", axes, least, rows, message, shared="period", **more)


def max_stock_limit(axes: str, most: Floats, columns: str, **more: Any) -> Limit:
    return Limit(
        "storage.max_stock",
        axes,
        most,
        lambda elastic: elastic.bounds_as_rows(columns, most, upper=True),
        "{site} must hold {needed}{of}{when}, and its max_stock is {available}.",
        upper=True,
        shared="period",
        **more,
    )


def min_order_limit(axes: str, least: Floats, units: Units) -> Limit:
    return Limit(
        "supply.min_order",
        axes,
        least,
        "min_order",
        "{only}{of} from {site} can be used{when}, and its min_order is {needed}.",
        shown=units.quantity,
        shared="period scenario",
    )


def forced_sites(axis: str, forced: Any, columns: Callable[[Elastic], Ints]) -> Limit:
    """Sites whose status makes every plan use them. `columns` are by site, and then perhaps time."""

    def rows(elastic: Elastic) -> Ints:
        model, used = elastic.model, columns(elastic).reshape(len(forced), -1)
        bound = elastic.released(used[forced])
        kept = model.choices(forced)
        # A site is either left out altogether, or used as its status demands.
        for either, where in ((model.at_most, True), (model.at_least, bound)):
            follows = either(np.zeros(used[forced].shape), where)
            model.add(follows, used[forced])
            model.add(follows, kept[forced, None], -1.0)
        required = model.at_least(1.0, forced)
        model.add(required, kept)
        return required

    message = "The status of {site} forces it into the plan, and it does not fit."
    title = "Let the plan do without {names}"
    return Limit("sites.status", axis, 1.0 * forced, rows, message, title=title)
