"""What a comparison comes to, and how much of that the bounds prove."""

from dataclasses import dataclass

from chainwright.analysis.comparing import Comparison, Entry, alike, difference
from chainwright.planners.plan import Plan
from chainwright.views.objectives import amount, trade
from chainwright.wording import Units, listing, percent


@dataclass(frozen=True)
class Margin:
    """Another plan's objective less the first's. The same for their best possible plans lies
    from `least` to `most`, where None is no bound."""

    difference: float
    least: float | None
    most: float | None

    @property
    def proven(self) -> bool:
        """Whether the best possible plans differ the same way round as these two."""
        if not self.difference:
            return self.least == self.most == 0
        if self.difference > 0:
            return self.least is not None and self.least > 0
        return self.most is not None and self.most < 0


def margin(first: Entry, other: Entry) -> Margin | None:
    """None unless both have a plan, for the same objective."""
    if not (first.plan.found and other.plan.found) or first.optimised != other.optimised:
        return None
    return margin_between(first.plan, other.plan, maximise=first.optimised.maximise)


def margin_between(one: Plan, two: Plan, *, maximise: bool) -> Margin:
    assert one.objective is not None and two.objective is not None
    # Each optimum lies between its plan and its bound.
    other_improves = None if two.bound is None else difference(one.objective, two.bound)
    first_improves = None if one.bound is None else difference(one.bound, two.objective)
    ends = (other_improves, first_improves)
    least, most = ends[::-1] if maximise else ends
    return Margin(difference(one.objective, two.objective), least, most)


def _no_plan(entry: Entry) -> str:
    if entry.plan.status == "infeasible":
        return f"No plan is possible for {entry.name}."
    return f"{entry.name} ended without a plan, though one may exist."


def _size(first: Entry, change: float, units: Units) -> str:
    size, base = amount(first.optimised, abs(change), units), first.plan.objective or 0.0
    if base <= 0:
        return size
    share = abs(change) / base
    return f"{size} ({percent(share) if share >= 1e-4 else 'under 0.01%'})"


def _outcome(first: Entry, other: Entry, units: Units) -> str:
    if missing := [entry for entry in (first, other) if not entry.plan.found]:
        return " ".join(map(_no_plan, missing))
    if other.baseline and not first.baseline:
        first, other = other, first
    if (found := margin(first, other)) is None:
        traded = trade(first.objectives, first.values, other.values, units)
        return f"From {first.name} to {other.name}: {traded[0].lower()}{traded[1:]}"
    objective, change = first.optimised, found.difference
    title, size = objective.title.lower(), _size(first, change, units)
    if not change:
        return f"{other.name} has the same {title} as {first.name}."
    if first.baseline and not other.baseline and objective.sign * change > 0:
        plan = "The optimum" if other.plan.status == "optimal" else "The plan"
        gain = f"adds {size} of {title} to" if objective.maximise else f"saves {size} against"
        return f"{plan}, {other.name}, {gain} the as-is baseline."
    way = "more" if change > 0 else "less"
    if objective.in_money and not objective.maximise:
        return f"{other.name} costs {size} {way} than {first.name}."
    return f"{other.name} has {size} {way} {title} than {first.name}."


def _proof(comparison: Comparison, other: Entry) -> str:
    first, units = comparison.first, comparison.units
    if not (first.plan.found and other.plan.found):
        return ""
    if (found := margin(first, other)) is None:
        return "They were solved for different objectives, so their bounds do not rank them."
    if comparison.same_question(other):
        cause = "Any difference comes from the search alone."
        return f"Both solve the same network, and so have the same best plan. {cause}"
    objective = first.optimised
    if not found.difference:
        return (
            "" if found.proven else "Their best possible plans may still differ, within the gaps."
        )
    if not found.proven:
        behind = first if objective.sign * found.difference > 0 else other
        plan, advice = behind.plan, "Keep searching to settle it."
        if plan.bound is None or plan.objective is None:
            return f"This is not proven: {behind.name} has no bound, and may yet catch up. {advice}"
        if plan.status == "optimal":
            advice = "Solve with a gap of 0 to settle it."
        gap = amount(objective, abs(plan.objective - plan.bound), units)
        return (
            f"This is not proven: the difference is within the gap of {behind.name}, "
            f"whose plan might still improve by up to {gap}. {advice}"
        )
    sizes = sorted(abs(end) for end in (found.least, found.most) if end is not None)
    ends = [amount(objective, size, units) for size in sizes]
    if len(ends) == 2 and ends[0] == ends[1]:
        return "The difference is proven: neither plan can be improved enough to change it."
    span = f"between {ends[0]} and {ends[1]}" if len(ends) == 2 else f"at least {ends[0]}"
    return f"The order is proven: with the best possible plan for each, the difference is {span}."


@dataclass(frozen=True)
class Verdict:
    text: str
    proof: str  # what the bounds do and do not prove
    settled: bool  # False if a gap leaves the order in doubt


def pair_verdict(comparison: Comparison, other: Entry) -> Verdict:
    found = margin(comparison.first, other)
    settled = found is None or found.proven or comparison.same_question(other)
    first, proof = comparison.first, _proof(comparison, other)
    if found and (others := [o for o in first.objectives if o != first.optimised]):
        values = [
            f"{o.title.lower()} goes from {amount(o, first.values[o.name], comparison.units)} "
            f"to {amount(o, other.values[o.name], comparison.units)}"
            for o in others
            if not alike(first.values[o.name], other.values[o.name])
        ]
        proof = f"{proof} Meanwhile, {listing(values)}.".strip() if values else proof
    return Verdict(_outcome(first, other, comparison.units), proof, settled)


def verdict(comparison: Comparison) -> Verdict:
    entries, found, units = comparison.entries, comparison.found, comparison.units
    if len(entries) == 2:
        return pair_verdict(comparison, entries[1])
    missing = [_no_plan(entry) for entry in entries if not entry.plan.found]
    if not found:
        return Verdict("None of these runs has a plan.", " ".join(missing), True)
    if len({entry.optimised for entry in found}) > 1:
        leads = [
            f"{max(found, key=lambda e: o.sign * e.values[o.name]).name} on {o.title.lower()}"
            for o in found[0].objectives
        ]
        proof = "They were solved for different objectives, so their bounds do not rank them."
        return Verdict(f"The best are {listing(leads)}.", " ".join([proof, *missing]), True)
    objective = found[0].optimised
    best = max(found, key=lambda entry: objective.sign * entry.values[objective.name])
    value = best.values[objective.name]
    tied = [entry for entry in found if alike(entry.values[objective.name], value)]
    text = (
        f"{listing([entry.name for entry in tied])} {'share' if len(tied) > 1 else 'has'} the "
        f"{'highest' if objective.maximise else 'lowest'} {objective.title.lower()}, "
        f"{amount(objective, value, units)}."
    )
    rivals = [e.name for e in found if e is not best and (m := margin(best, e)) and _may_win(e, m)]
    if rivals:
        proof = f"This is not proven: within the gaps, {listing(rivals)} might still do better."
    else:
        proof = "The bounds prove that no other of these plans can be improved to beat it."
    return Verdict(text, " ".join([proof, *missing]), not rivals)


def _may_win(entry: Entry, behind: Margin) -> bool:
    objective = entry.optimised
    at_best = behind.most if objective.maximise else behind.least
    return at_best is None or objective.sign * at_best > 0
