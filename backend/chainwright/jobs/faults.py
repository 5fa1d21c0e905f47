"""What a user is told when a solver fails: why, and what to do."""

from chainwright.child import ChildGone
from chainwright.jobs.memory import MB

_KILLED = -9  # which is how a system that is out of memory ends a process
_USE_LESS = "Try fewer threads, another method or a smaller network"

OUT_OF_MEMORY = f"The solver ran out of memory. {_USE_LESS}."


def crashed(gone: ChildGone) -> str:
    if gone.status == _KILLED:
        return f"{gone} It may have run out of memory. {_USE_LESS}."
    return (
        f"{gone} Run it again with another seed or method. If it happens again, please report it."
    )


def over_allowance(used: int, allowed: int) -> str:
    return (
        f"The solver used {used / MB:,.0f} MB of memory, and a run may use {allowed / MB:,.0f} MB. "
        f"{_USE_LESS}, or have CHAINWRIGHT_MEMORY_MB raised where runs are solved."
    )
