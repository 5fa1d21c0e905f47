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
from chainwright.optimize.elastic import Elastic
from chainwright.optimize.search import Search, Tables
from chainwright.optimize.solver import solve, warm_up
from chainwright.planners.easing import Easing, Limit
from chainwright.planners.front import Front
from chainwright.planners.mending import Breach, joined
from chainwright.planners.options import RunOptions
from chainwright.planners.plan import Plan
from chainwright.planners.shortfalls import Remedy, Shortfall

# Once a cause is known, nobody wants to wait long for the alternatives.
_FURTHER_SECONDS = 10.0
# A round number is the better advice, but now and then only the exact one works.
_DIGITS = (3, 9)
_CURE_ROUNDS = 20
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
        self._found: list[tuple[tuple[int, float], Remedy]] = []
        self._unmended: list[Shortfall] = []
        self._finished = self._timed_out = False

    def run(self) -> None:
        warm_up()
        if self._checked.in_the_way:
            self._hurry()
        given = _Subject(self._checked)
        cured = self._cure(given)
        for subject in (given, cured) if cured.cures else (given,):
            limits = subject.limits
            for limit in limits:
                self._ease(subject, [limit], self._search.seconds_left / 2)
            if not self._found:
                together = [limit for limit in limits if not limit.alone]
                self._ease(subject, together, self._search.seconds_left)
            if self._found:
                break
        self._finished = not self._timed_out and not self._search.over

    def _hurry(self) -> None:
        clock = self._search.clock
        clock.limit = min(clock.limit, clock.seconds + _FURTHER_SECONDS)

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

    def _has_plan(self, checked: Checked, near: Tables | None) -> bool:
        planner, data = checked.planner, checked.data
        if checked.in_the_way:
            return False
        if near and not planner.evaluate(data, near).violations:
            return True
        model: Any = _Subject(checked).easing.build(data)
        any_plan = replace(model.program(), cost=np.zeros(model.size))
        search = self._search.part(seconds=self._search.seconds_left / 2)
        solution = solve(any_plan, search, hint=model.hint_from(near))
        self._timed_out |= solution.status == "unknown"
        return solution.found and not planner.evaluate(data, model.tables(solution)).violations

    def _offer(self, remedy: Remedy, extent: tuple[int, float], near: Tables | None = None) -> bool:
        changed = None if self._search.over else self._changed(remedy)
        if not changed or not self._has_plan(changed[0], near):
            return False
        self._found.append((extent, changed[1]))
        self._hurry()
        return True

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
            if subject.cures and self._offer(joined(subject.cures), (0, 0.0)):
                break
        return subject

    def _ease(self, subject: _Subject, limits: list[Limit], seconds: float) -> None:
        if self._search.over:
            return
        search, data = self._search.part(seconds=seconds), subject.checked.data
        labels, calendar = subject.checked.planner.axes(data), getattr(data, "calendar", None)
        for limit in limits:
            data = limit.lift(data) if limit.lift else data
        model: Any = subject.easing.build(data)
        elastic = Elastic(model)
        stretch = elastic.stretch([limit.give(elastic) for limit in limits], search)
        if not stretch.solution.found:
            self._timed_out |= stretch.solution.status == "unknown"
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
        remedies = [remedy for _, remedy in sorted(self._found[:], key=lambda found: found[0])]
        shortfalls = [obstacle.shortfall for obstacle in self._checked.in_the_way]
        shortfalls = shortfalls or (remedies[0].shortfalls if remedies else self._unmended)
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
