"""A worker: solves claimed runs one at a time, in a process that it keeps warm."""

import contextlib
import logging
import platform
import threading
from importlib.metadata import version

import psutil

from chainwright.child import Child
from chainwright.jobs.attempt import Attempt
from chainwright.store.claims import Claim, ClaimLost
from chainwright.store.database import NotFound

_log = logging.getLogger(__name__)
_LIBRARIES = ("chainwright", "numba", "numpy", "ortools", "scipy")


def library_versions() -> dict[str, str]:
    return {"python": platform.python_version(), **{name: version(name) for name in _LIBRARIES}}


def worker_name(pid: int | None = None) -> str:
    """Names a process for good: its start time tells it from a later one with the same id."""
    process = psutil.Process(pid)
    # Counted from the boot, which setting the clock moves by just as much.
    started = process.create_time() - psutil.boot_time()
    return f"{platform.node()}/{process.pid}/{started:.0f}"


def is_gone(name: str) -> bool:
    """Whether a worker is known to be dead. Of one on another computer, only its silence tells."""
    computer, pid, _ = name.rsplit("/", 2)
    if computer != platform.node():
        return False
    try:
        return worker_name(int(pid)) != name or psutil.Process(int(pid)).status() == "zombie"
    except psutil.Error:
        return True


def _new_child() -> Child:
    return Child("chainwright.jobs.solving_process")


class Worker:
    def __init__(self, leaving: threading.Event) -> None:
        self._leaving = leaving
        self._child = _new_child()

    def _keep_warm(self) -> None:
        if not self._child.alive and not self._leaving.is_set():
            self._child.kill()
            self._child = _new_child()

    def work(self, claim: Claim) -> None:
        self._keep_warm()
        try:
            Attempt(claim, self._child, self._leaving).make()
        except (ClaimLost, NotFound):
            _log.info("Run %s was deleted or taken over.", claim.run.id)
        except Exception as error:
            _log.exception("Run %s failed.", claim.run.id)
            with contextlib.suppress(ClaimLost):
                claim.finish("failed", error=f"The worker failed with {type(error).__name__}.")
        finally:
            self._keep_warm()

    def close(self) -> None:
        self._child.kill()
