"""Turns the state of a search into a plan, through the evaluator."""

from dataclasses import asdict, replace

from chainwright.engine.checking import Checked
from chainwright.optimize.search import Candidate, Search, relative_gap
from chainwright.planners.audit import Audit
from chainwright.planners.plan import OPTIMAL_GAP, Plan
from chainwright.wording import percent

# How far a method's own figures may stray from the evaluator's before it is a fault.
_AGREEMENT = 1e-5
_FAULT = "This is a fault in Chainwright; please report it."


class Judge:
    """Evaluates each candidate of a search at most once."""

    def __init__(self, checked: Checked, search: Search, method: str) -> None:
        self._checked, self._search, self._method = checked, search, method
        self._judged: Candidate | None = None
        self._passed: Audit | None = None
        self._faults: list[str] = []

    @property
    def has_news(self) -> bool:
        candidates = self._search.candidates
        return bool(candidates) and candidates[-1] is not self._judged

    def _judge_new_candidates(self) -> None:
        candidates = list(self._search.candidates)
        for candidate in reversed(candidates):
            if candidate is self._judged:
                break
            audit = self._checked.planner.evaluate(self._checked.data, candidate.tables())
            if not audit.violations:
                self._passed = audit
                break
            self._faults = [
                f"A plan was withheld, as it broke a rule: {audit.violations[0]} {_FAULT}"
            ]
        self._judged = candidates[-1] if candidates else None

    def plan(self) -> Plan:
        """The best plan that passes the evaluator, or the reason that there is none."""
        self._judge_new_candidates()
        search, audit, notes = self._search, self._passed, [*self._checked.obstacles, *self._faults]
        last = search.progress()
        trace = [asdict(point) for point in search.trace[:]]
        outcome = Plan(self._checked.planner.name, self._method, "no_plan", seconds=last.seconds)
        if self._checked.planner.objectives:
            aim = self._checked.data.aim
            outcome = replace(outcome, optimised=aim.objective, limits=aim.limits)
        if audit is None and search.infeasible:
            summary = " ".join(["No plan can meet every rule.", *notes[:1]])
            return replace(outcome, status="infeasible", summary=summary, notes=notes)
        if audit is None:
            summary = (
                "No plan was found before the search ended. One may still exist: allow more time."
            )
            return replace(outcome, bound=last.bound, summary=summary, notes=notes, trace=trace)

        objective, bound = audit.objective, last.bound
        if bound is not None:
            beyond = objective - bound if search.maximise else bound - objective
            if beyond > _AGREEMENT * max(abs(objective), 1.0):
                notes.append(f"The bound {bound} was withheld, as the plan beats it. {_FAULT}")
                bound = None
            elif beyond > -1e-9 * abs(objective):
                bound = objective
        gap = relative_gap(objective, bound)
        optimal = gap is not None and gap <= OPTIMAL_GAP * (1 + 1e-6)
        return replace(
            outcome,
            status="optimal" if optimal else "feasible",
            objective=objective,
            bound=bound,
            gap=min(gap, OPTIMAL_GAP) if gap and optimal else gap,
            summary=self._summary(audit, gap, optimal),
            costs=audit.costs,
            objectives=audit.objectives,
            notes=notes,
            trace=[*trace, asdict(replace(last, best=objective, bound=bound))],
            tables=audit.tables,
        )

    def _summary(self, audit: Audit, gap: float | None, optimal: bool) -> str:
        planner, units = self._checked.planner, self._checked.lookup.units
        if optimal:
            proof = "proven best"
        elif gap is None:
            proof = "with no proof of how close to the best it is"
        else:
            proof = f"proven within {percent(gap)} of the best"
        decision = planner.decision(self._checked.data, audit.tables)
        return f"{decision} {planner.objective} {planner.amount(audit.objective, units)}, {proof}."
