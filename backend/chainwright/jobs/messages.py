"""What a worker and its solving process say to each other."""

from dataclasses import dataclass

from chainwright.optimize.search import Progress
from chainwright.planners.options import FrontOptions, Options
from chainwright.store.packing import Packed


@dataclass(frozen=True)
class Job:
    """All that a run needs. The solving process never opens the database."""

    kind: str
    options: Options | FrontOptions
    network: bytes
    changes: str  # as JSON
    plan: bytes  # to go on from, or to study; for a cell, its task
    study: str | None
    # What earlier attempts at this run have spent and found.
    seconds: float
    trace: list[Progress]
    spreads: bool = False  # whether a front may offer its cells to other workers


@dataclass(frozen=True)
class Stop:
    """Ends the search, and keeps its best plan."""


@dataclass(frozen=True)
class Rehearse:
    """The kernels are compiled and the process is idle, so it may load them ahead of need."""


@dataclass(frozen=True)
class Pulse:
    """The process is not frozen, nor held up by native code."""


@dataclass(frozen=True)
class Status:
    """Why the run's clock stands still. Empty when it runs again."""

    message: str


@dataclass(frozen=True)
class Ended:
    result: Packed | None
    error: str | None
    reusable: bool  # whether the process is fit for another job
    refused: bool = False  # whether the options are at fault for the error


@dataclass(frozen=True)
class Offered:
    """A cell of a front, for any worker that is idle."""

    number: int
    options: Options
    task: bytes


@dataclass(frozen=True)
class Withdrawn:
    number: int


@dataclass(frozen=True)
class Taken:
    number: int


@dataclass(frozen=True)
class Answered:
    number: int
    result: bytes | None  # None if the cell's worker failed or vanished


# A Packed is a checkpoint.
News = Pulse | Status | Progress | Packed | Offered | Withdrawn | Ended
