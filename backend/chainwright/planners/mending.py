"""Puts the amounts by which a limit was broken into words, and into changes to the network."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import cached_property
from typing import Any

import numpy as np

from chainwright.arrays import Floats
from chainwright.network.changes import Change
from chainwright.network.periods import Calendar
from chainwright.planners.easing import Limit
from chainwright.planners.shortfalls import Remedy, Shortfall
from chainwright.wording import listing

_MOST_NAMED = 5
_MOST_CHANGES = 20
_DRASTIC = 3.0  # a limit raised by more than this share of itself
_WHO = ("site", "technology", "mode", "year")

Cell = tuple[int, ...]
# Whether a remedy is drastic, in how many places it changes the network, and by what share at most.
Extent = tuple[bool, int, float]


def _rounded(value: float, digits: int, *, up: bool) -> float:
    """To so many digits, on the safe side of all but a solver's noise."""
    exact = Decimal(f"{value:.{max(digits + 1, 8)}g}")
    step = Decimal(1).scaleb(exact.adjusted() - digits + 1)
    return float(exact.quantize(step, ROUND_CEILING if up else ROUND_FLOOR))


@dataclass(frozen=True)
class Breach:
    """A limit, and by how much each of its rows must give."""

    limit: Limit
    excess: Floats
    labels: Mapping[str, Sequence[str]]
    calendar: Calendar | None

    @cached_property
    def _value(self) -> Floats:
        return np.broadcast_to(self.limit.value, self.excess.shape).astype(float)

    @cached_property
    def _eased(self) -> Floats:
        eased = np.asarray(self._value + (self.excess if self.limit.upper else -self.excess))
        # What is within a solver's noise of nothing is nothing.
        return np.where((eased < 1e-7 * self._value) & self.limit.never_negative, 0.0, eased)

    @cached_property
    def _worst(self) -> list[Cell]:
        """For each value to change, the row that asks most of it. The largest come first."""
        cells = np.argwhere(self.excess > 0)
        worst: dict[Cell, Cell] = {}
        shared = self.limit.shared_axes
        for cell in cells[np.argsort(-self.excess[self.excess > 0], kind="stable")].tolist():
            worst.setdefault(tuple(n for a, n in enumerate(cell) if a not in shared), tuple(cell))
        return list(worst.values())

    @cached_property
    def _pooled(self) -> tuple[int, ...]:
        """Which customer goes short is often a toss-up, so their demand is told as a whole."""
        keys = self.limit.keys if self.limit.table == "demand" else []
        return tuple(n for n, key in enumerate(keys) if key == "site")

    @property
    def extent(self) -> Extent:
        excess, value = (part.sum(axis=self._pooled) for part in (self.excess, self._value))
        share = float(
            np.max(excess / np.where(value != 0, np.abs(value), np.maximum(excess, 1e-9)))
        )
        if self.limit.table == "demand":
            return share > 0.999, int(np.count_nonzero(excess)), share
        return share > _DRASTIC, len(self._worst), share

    def _keys(self, cell: Cell, without: Sequence[int] = ()) -> dict[str, str]:
        """Without the only product or scenario, which the network may never have named."""
        keys = dict(self.limit.at)
        for n, (axis, key) in enumerate(zip(self.limit.axes.split(), self.limit.keys, strict=True)):
            labels = self.labels.get(axis, ())
            if n not in without and len(labels) > (key in ("product", "scenario")):
                keys[key] = labels[cell[n]]
        return keys

    def _shortfall(self, keys: dict[str, str], value: float, eased: float) -> Shortfall:
        limit, when = self.limit, ""
        if "scenario" in keys:
            when = f" in scenario {keys['scenario']}"
        elif "period" in keys and self.calendar:
            when = f" in {self.calendar.name(self.calendar.labels.index(keys['period']))}"
        needed, available = (eased, value) if limit.upper else (value, eased)
        amounts = {"needed": limit.shown(needed), "available": limit.shown(available)}
        of = f" of {keys['product']}" if "product" in keys else ""
        only = f"Only {amounts['available']}" if available > 0 else "None"
        message = limit.message.format(only=only, of=of, when=when, **amounts, **keys)
        if len(set(amounts.values())) == 1:
            message += f" They differ by {needed - available:.2g}."
        needed, available = (float(f"{amount:.9g}") for amount in (needed, available))
        return Shortfall(
            message=message, limit=limit.name, keys=keys, needed=needed, available=available
        )

    def shortfalls(self) -> list[Shortfall]:
        if not self._pooled:
            return [
                self._shortfall(self._keys(cell), self._value[cell], self._eased[cell])
                for cell in self._worst[:_MOST_NAMED]
            ]
        found, (axis,) = [], self._pooled
        totals = self.excess.sum(axis=axis, keepdims=True)
        largest = np.argsort(-totals[totals > 0], kind="stable")[:_MOST_NAMED]
        for cell in np.argwhere(totals > 0)[largest].tolist():
            along = (*cell[:axis], slice(None), *cell[axis + 1 :])
            keys = self._keys(cell, self._pooled)
            whole = self._shortfall(keys, self._value[along].sum(), self._eased[along].sum())
            sites = self.labels[self.limit.axes.split()[axis]]
            short = [sites[n] for n in np.flatnonzero(self.excess[along]).tolist()]
            message = f"{whole.message[:-1]}, leaving {listing(short, 3)} short."
            keys |= {"site": short[0]} if len(short) == 1 else {}
            found.append(whole.model_copy(update={"message": message, "keys": keys}))
        return found

    def _step(self, part: Any, digits: int) -> tuple[str, float | str | None]:
        """The action and the value that ease these rows enough."""
        column, up = self.limit.column, self.limit.upper
        if column is None or not column.numeric:
            return ("set", str(column.default)) if column else ("remove", None)
        value, eased = np.ravel(self._value[part]), np.ravel(self._eased[part])
        broken, extreme = value != eased, np.max if up else np.min
        if (value == value[0]).all() and not self.limit.scaled:
            new = float(extreme(eased))
            if column.type == "whole":
                return "set", float(math.ceil(new - 1e-6) if up else math.floor(new + 1e-6))
            return "set", min(_rounded(new, digits, up=up), column.maximum)
        if (value[broken] > 0).all():
            return "multiply", _rounded(extreme(eased[broken] / value[broken]), digits, up=up)
        return "add", _rounded(np.max(eased[broken] - value[broken]), digits, up=True)

    def _changes(self, digits: int) -> list[Change]:
        limit, shared = self.limit, self.limit.shared_axes
        places = [self._keys(cell, shared) for cell in self._worst]
        parts: list[tuple[Any, dict[str, list[str]]]] = [
            (
                tuple(slice(None) if a in shared else n for a, n in enumerate(cell)),
                {key: [name] for key, name in place.items()},
            )
            for cell, place in zip(self._worst, places, strict=True)
        ]
        if len(parts) > _MOST_CHANGES and limit.column:
            parts = [(..., {k: list(dict.fromkeys(p[k] for p in places)) for k in places[0]})]
        changes = []
        for part, where in parts:
            action, value = self._step(part, digits)
            given = {"action": action, "table": limit.table, "value": value, "where": where}
            for column in limit.scaled or [limit.column and limit.column.column]:
                changes.append(Change.model_validate(given | {"column": column}))
        return changes

    def _title(self, changes: list[Change]) -> str:
        limit, first = self.limit, changes[0]
        who = next((key for key in _WHO if key in first.where), "")
        names = listing(
            list(dict.fromkeys(str(name) for c in changes for name in c.where.get(who, ()))), 3
        )
        value = first.value if isinstance(first.value, float) else 0.0
        if limit.title:
            return limit.title.format(names=names, value=f"{value:,.10g}")
        noun = limit.noun or limit.name.partition(".")[2]
        title = f"{'Raise' if limit.upper else 'Lower'} {noun if not who else f'the {noun}'}"
        title += f" of {'year ' * (who == 'year')}{names}" if who else ""
        if len({(change.action, change.value) for change in changes}) > 1:
            return title
        if first.action == "multiply":
            return f"{title} by {abs(100 * (value - 1)):,.6g}%"
        return f"{title} {'to' if first.action == 'set' else 'by'} {value:,.10g}"

    def remedy(self, digits: int, *, least: bool) -> Remedy:
        """`least` says that no smaller breach would do."""
        limit, facts = self.limit, {"shortfalls": self.shortfalls()}
        if limit.waiver:
            return limit.waiver.model_copy(update=facts | {"smallest": least and limit.exact})
        changes = self._changes(digits)
        smallest = least and limit.exact and len(self._worst) <= _MOST_CHANGES
        return Remedy(
            title=self._title(changes),
            changes=changes,
            shortfalls=facts["shortfalls"],
            smallest=smallest,
        )


def joined(remedies: Sequence[Remedy]) -> Remedy:
    """One remedy that makes the changes of all."""
    if len(remedies) == 1:
        return remedies[0]
    first, *others = dict.fromkeys(remedy.title for remedy in remedies)
    titles = [first, *(title[0].lower() + title[1:] for title in others)]
    more = f"; and {len(titles) - 3} more" if len(titles) > 3 else ""
    return Remedy(
        title="; ".join(titles[:3]) + more,
        changes=list({repr(c): c for remedy in remedies for c in remedy.changes}.values()),
        shortfalls=[shortfall for remedy in remedies for shortfall in remedy.shortfalls],
    )
