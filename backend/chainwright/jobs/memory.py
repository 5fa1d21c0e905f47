"""How much memory a run may use, and how much its processes do."""

import contextlib
from pathlib import Path

import psutil

MB = 2**20
_SHARE = 0.75  # the rest is for the system, the worker and the server
# A container's own limit, under version 2 and version 1 of Linux's control groups.
_CONTAINER_LIMITS = (
    Path("/sys/fs/cgroup/memory.max"),
    Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
)


def allowance(memory_mb: int | None) -> int:
    """In bytes."""
    if memory_mb:
        return memory_mb * MB
    there_is = [psutil.virtual_memory().total]
    for limit in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):  # there is no container, or no limit
            there_is.append(int(limit.read_text()))
    return int(_SHARE * min(there_is))


def family(pid: int) -> list[psutil.Process]:
    """A process, and all that it has started."""
    try:
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def in_use(pid: int) -> int:
    """The bytes that a process's family holds. Libraries that they share are left out if possible."""
    total = 0
    for process in family(pid):
        with contextlib.suppress(psutil.Error):
            held = process.memory_info()
            total += held.rss - getattr(held, "shared", 0)
    return total


def go_first() -> None:
    """If Linux itself runs out of memory, it then ends this process, and spares the worker."""
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
