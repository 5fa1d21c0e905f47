"""How a what-if's plan stands to its base's, as far as the two searches have proven it."""

from collections.abc import Callable
from dataclasses import astuple, dataclass
from typing import Literal

from chainwright.analysis.verdicts import margin_between
from chainwright.planners.plan import Plan
from chainwright.wording import percent

Verdict = Literal["better", "worse", "same", "unproven"]


@dataclass(frozen=True)
class Effect:
    """`amount` is the what-if's objective less the base's.

    The same difference between the best plans that exist lies from `least` to `most`. Either is
    null without a bound. The verdict is `unproven` if that range reaches across 0.
    """

    amount: float
    share: float | None
    least: float | None
    most: float | None
    verdict: Verdict
    words: str


def effect(
    base: Plan, other: Plan, *, maximise: bool, baseline: bool, written: Callable[[float], str]
) -> Effect | None:
    """None unless both have a plan. With `baseline`, the words say what the base's plan saves."""
    if base.objective is None or other.objective is None:
        return None
    amount, least, most = astuple(margin_between(base, other, maximise=maximise))
    certain = max(0.0, (least or 0.0) if amount > 0 else -(most or 0.0)) if amount else 0.0
    ahead, settled = (amount > 0) == maximise, base.status == other.status == "optimal"
    verdict: Verdict = "same" if settled and not amount else "unproven"
    if certain:
        verdict = "better" if ahead else "worse"

    reference = abs(other.objective if baseline else base.objective)
    share = amount / reference if reference else None
    size = written(abs(amount))
    if share and abs(share) >= 1e-4:
        size += f" ({percent(abs(share))})"
    if not amount:
        words = "The optimised plan is no better." if baseline else "The same result as the base."
    elif not baseline:
        words = f"{size} {'better' if ahead else 'worse'} than the base."
    elif ahead:
        words = f"Today is {size} better than the base's plan."
        words += " It is free of a rule that the base must keep." if certain else ""
    else:
        words = f"The optimised plan {'gains' if maximise else 'saves'} {size} against today."
    if verdict == "unproven":
        words += " That is within the searches' gaps, so either may be the better."
    elif not settled:
        words += f" Given the searches' gaps, at least {written(certain)} is certain."
    return Effect(amount, share, least, most, verdict, words)
