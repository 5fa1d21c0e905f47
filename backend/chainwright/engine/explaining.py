"""Says why a network has no plan, and finds changes that give it one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from chainwright.engine.checking import Checked, check
from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.network.problems import InvalidNetwork
from chainwright.network.tables import Network
from chainwright.optimize.search import Clock, Search, Tables
from chainwright.optimize.solver import warm_up
from chainwright.planners.easing import Easing, Limit
from chainwright.planners.front import Front
from chainwright.planners.mending import Breach, Extent, joined
from chainwright.planners.options import InvalidOptions, Options, RunOptions
from chainwright.planners.plan import Plan
from chainwright.planners.shortfalls import Remedy, Shortfall

# Nobody wants to wait long for a remedy once the cause is known, or for a second remedy.
_REMEDY_SECONDS = 45.0
_FURTHER_SECONDS = 15.0
# A round number is the better advice, but now and then only the exact one works.
_DIGITS = (3, 9)
_CURE_ROUNDS = 20
_MANY_SHIPMENTS = 50_000  # the elastic solve may not end in time, so a blunt remedy goes first
_CUT_SHORT = "The search for causes and remedies ended early, so there may be others."
_UNFINISHED = "The search ended before it had found the cause. Allow more time to see it."
_UNEXPLAINED = (
    "No capacity, minimum, budget or demand can be eased to make room for a plan. Check that lanes, "
    "recipes and supply lead to and from each site that must be used, and that initial stocks can leave."
)

Outcome = TypeVar("Outcome", Plan, Front)


def _fitting(network: Network, changes: Sequence[Change]) -> tuple[Network, list[Change]]:
    """A value that has no row yet gets one, and a column that is blank there is not multiplied."""
    made = []
    for change in changes:
        inserted = [change.model_copy(update={"action": "insert"})] * (change.action == "set")
        for form in (change, *inserted):
            with suppress(InvalidNetwork):
                network = apply(network, [form])
                made.append(form)
                break
    return network, made


class _FirstPlan(Search):
    """A search that is over once it has any plan, or has had most of the time of another."""

    def __init__(self, within: Search, *, maximise: bool) -> None:
        super().__init__(Clock(0.7 * within.seconds_left), maximise=maximise, seed=within.seed)
        self._parent = within

    @property
    def proven(self) -> bool:
        return self.has_plan


@dataclass(frozen=True)
class _Subject:
    """The network, perhaps with a part of a remedy made already."""

    checked: Checked
    cures: tuple[Remedy, ...] = ()

    @cached_property
    def easing(self) -> Easing:
        return self.checked.planner.easing(self.checked.data, self.checked.lookup)

    @property
    def limits(self) -> list[Limit]:
        return [limit for limit in self.easing.limits if np.any(limit.applies)]


class Enquiry:
    """`run` may be abandoned at any moment: `answer` tells what is known by then."""

    def __init__(self, checked: Checked, options: RunOptions, search: Search) -> None:
        self._checked, self._options, self._search = checked.as_asked(options), options, search
        self._found: list[tuple[Extent, Remedy]] = []
        self._done_without: set[tuple[int, str]] = set()
        self._unmended: list[Shortfall] = []
        self._finished = self._timed_out = False

    def run(self) -> None:
        warm_up()
        if self._checked.in_the_way:
            self._hurry(_REMEDY_SECONDS)
        given = _Subject(self._checked)
        cured = self._cure(given)
        for subject in (given, cured) if cured.cures else (given,):
            limits = subject.limits
            for limit in limits:
                if subject.easing.shipments > _MANY_SHIPMENTS and (limit.waiver or limit.removal):
                    self._do_without(subject, limit)
                self._ease(subject, [limit], self._search.seconds_left / 3)
            if not self._found:
                together = [limit for limit in limits if not limit.alone]
                self._ease(subject, together, self._search.seconds_left)
            if self._found:
                break
        self._finished = not self._timed_out and not self._search.over

    def _hurry(self, seconds: float) -> None:
        clock = self._search.clock
        clock.limit = min(clock.limit, clock.seconds + seconds)

    def _changed(self, remedy: Remedy) -> tuple[Checked, Remedy] | None:
        """The network after a remedy, and the remedy with the options that would undo it."""
        network, changes = _fitting(self._checked.network, remedy.changes)
        options = {
            change.column: change.value
            for change in changes
            if change.table == "settings" and change.column in RunOptions.model_fields
            if getattr(self._options, change.column or "") is not None
        }
        try:
            checked = check(network).as_asked(self._options.model_copy(update=options))
        except InvalidNetwork:
            return None
        return checked, remedy.model_copy(update={"changes": changes, "options": options})

    def _has_plan(self, checked: Checked, near: Tables | None, *, by_auto: bool) -> bool:
        """`near` is a plan that may do. `auto` may have kernels to compile, but copes with any size."""
        planner, data = checked.planner, checked.data
        if checked.in_the_way:
            return False
        if near and not planner.evaluate(data, near).violations:
            return True
        easing = _Subject(checked).easing
        if easing.idle and not planner.evaluate(data, easing.idle()).violations:
            return True
        if not by_auto and easing.shipments <= _MANY_SHIPMENTS:
            search = self._search.part(seconds=self._search.seconds_left / 2)
            elastic = easing.elastic(data)
            model: Any = elastic.model
            solution = elastic.stretch([], search, model.hint_from(near)).solution
            if solution.status != "unknown":
                return (
                    solution.found and not planner.evaluate(data, model.tables(solution)).violations
                )
        search = _FirstPlan(self._search, maximise=planner.maximise)
        with suppress(InvalidOptions):  # without the limit, the objective has no end
            planner.solve(data, search, Options())
        self._timed_out |= not search.has_plan and not search.infeasible
        return any(
            not planner.evaluate(data, plan.tables()).violations for plan in list(search.candidates)
        )

    def _offer(
        self, remedy: Remedy, extent: Extent, near: Tables | None = None, *, by_auto: bool = False
    ) -> bool:
        if self._search.over or not (changed := self._changed(remedy)):
            return False
        known = any(other.changes == changed[1].changes for _, other in self._found)
        if not known and not self._has_plan(changed[0], near, by_auto=by_auto):
            return False
        # A remedy with amounts takes the place of the blunt one for the same limit.
        eased = {shortfall.limit for shortfall in remedy.shortfalls}
        kept = [
            (other_extent, other)
            for other_extent, other in self._found
            if not any(s.needed is None and s.limit in eased for s in other.shortfalls)
        ]
        self._found = [*kept, (extent, changed[1])]
        self._hurry(_FURTHER_SECONDS)
        return True

    def _do_without(self, subject: _Subject, limit: Limit) -> None:
        """Where the amount cannot be found in time, this still shows which limit is in the way."""
        name = limit.name.partition(".")[2]
        if not (remedy := limit.last_resort) or getattr(self._options, name, None) is not None:
            return
        if (attempt := (len(subject.cures), limit.name)) in self._done_without:
            return
        self._done_without.add(attempt)
        message = f"No plan keeps to the {limit.noun or name}. By how much was not found in time."
        cause = [Shortfall(message=message, limit=limit.name)]
        remedy = joined([*subject.cures, remedy.model_copy(update={"shortfalls": cause})])
        self._offer(remedy, (False, 1, 1.0), by_auto=True)

    def _cure(self, given: _Subject) -> _Subject:
        """Tries what the quick checks propose. They name a few obstacles at a time."""
        subject = given
        for choice in (0, -1):
            subject = given
            for _ in range(_CURE_ROUNDS):
                proposed = [o.cures[choice] for o in subject.checked.in_the_way if o.cures]
                cures = (*subject.cures, *(c for c in proposed if c not in subject.cures))
                if cures == subject.cures or self._search.over:
                    break
                if not (changed := self._changed(joined(cures))):
                    break
                subject = _Subject(changed[0], cures)
            if subject.cures and self._offer(joined(subject.cures), (False, 0, 0.0)):
                break
        return subject

    def _ease(self, subject: _Subject, limits: list[Limit], seconds: float) -> None:
        if self._search.over:
            return
        search, data = self._search.part(seconds=seconds), subject.checked.data
        labels, calendar = subject.checked.planner.axes(data), getattr(data, "calendar", None)
        for limit in limits:
            data = limit.lift(data) if limit.lift else data
        elastic = subject.easing.elastic(data)
        model: Any = elastic.model
        stretch = elastic.stretch([limit.give(elastic) for limit in limits], search)
        if not stretch.solution.found:
            if stretch.solution.status == "unknown":
                self._timed_out = True
                if len(limits) == 1:
                    self._do_without(subject, limits[0])
            return
        breaches = [
            Breach(limit, excess, labels, calendar)
            for limit, excess in zip(limits, stretch.excess, strict=True)
            if excess.any()
        ]
        if not breaches:
            return
        self._unmended = self._unmended or [s for breach in breaches for s in breach.shortfalls()]
        near, extent = model.tables(stretch.solution), max(breach.extent for breach in breaches)
        tried: list[Remedy] = []
        for digits in _DIGITS:
            parts = [breach.remedy(digits, least=stretch.least) for breach in breaches]
            remedy = joined([*subject.cures, *parts])
            if remedy not in tried and self._offer(remedy, extent, near):
                return
            tried.append(remedy)

    def answer(self, result: Outcome) -> Outcome:
        """The result, with its causes. The remedy that changes least comes first."""
        remedies = [remedy for _, remedy in sorted(self._found, key=lambda found: found[0])]
        seen = [obstacle.shortfall for obstacle in self._checked.in_the_way]
        shortfalls: list[Shortfall] = seen or (
            remedies[0].shortfalls if remedies else self._unmended
        )
        notes = list(dict.fromkeys([*(s.message for s in shortfalls), *result.notes]))
        if not shortfalls:
            notes.insert(0, _UNEXPLAINED if self._finished else _UNFINISHED)
        elif not self._finished:
            notes.append(_CUT_SHORT)
        return replace(
            result,
            summary=f"No plan can meet every rule. {notes[0]}",
            notes=notes,
            shortfalls=shortfalls,
            remedies=remedies,
        )
