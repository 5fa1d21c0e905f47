"""How a what-if's plan stands to its base's, as far as the two searches have proven it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from chainwright.planners.plan import Plan
from chainwright.wording import percent

_DUST = 1e-9  # of the objective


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
    verdict: Literal["better", "worse", "same", "unproven"]
    words: str


def effect(
    base: Plan, other: Plan, *, maximise: bool, baseline: bool, written: Callable[[float], str]
) -> Effect | None:
    """None unless both have a plan. With `baseline`, the words say what the base's plan saves."""
    if base.objective is None or other.objective is None:
        return None
    amount, dust = other.objective - base.objective, _DUST * max(abs(base.objective), 1.0)
    sign = 1 if maximise else -1
    # The what-if's gain, if the base's search, or its own, had all of its gap still to win.
    worst = None if base.bound is None else sign * (other.objective - base.bound)
    best = None if other.bound is None else sign * (other.bound - base.objective)
    verdict: Literal["better", "worse", "same", "unproven"] = "unproven"
    if worst is not None and worst > dust:
        verdict = "better"
    elif best is not None and best < -dust:
        verdict = "worse"
    elif abs(amount) <= dust and base.status == other.status == "optimal":
        verdict, amount = "same", 0.0

    reference = abs(other.objective if baseline else base.objective)
    share = amount / reference if reference else None
    size = written(abs(amount)) + (f" ({percent(abs(share))})" if share else "")
    ahead = sign * amount > 0
    if abs(amount) <= dust:
        words = "The best plan found is no better." if baseline else "The same as the base."
    elif not baseline:
        words = f"{size} {'better' if ahead else 'worse'} than the base."
    elif ahead:
        words = f"Today is {size} better than the base's plan."
        if verdict == "better":
            words += " It is free of a rule that the base must keep."
    else:
        words = f"The optimised plan {'gains' if maximise else 'saves'} {size} against today."
    if verdict == "unproven":
        words += " The searches' gaps are too wide to tell which is better: keep searching."
    elif not base.status == other.status == "optimal":
        sure = abs((worst if verdict == "better" else best) or 0.0)
        words += f" Given the searches' gaps, at least {written(sure)} is certain."
    least, most = (worst, best) if maximise else (best, worst)
    least, most = (None if end is None else sign * end for end in (least, most))
    return Effect(amount, share, least, most, verdict, words)
