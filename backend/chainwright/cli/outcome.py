"""How a command ends."""

from enum import IntEnum


class Status(IntEnum):
    """The exit statuses that scripts rely on."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    NO_PLAN = 4
    INTERRUPTED = 130


class CommandError(Exception):
    """Ends a command with one message and no traceback."""

    def __init__(self, message: str, status: Status = Status.BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status
