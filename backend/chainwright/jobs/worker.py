"""A worker: solves claimed runs one at a time, in a process that it keeps warm."""

import contextlib
import logging
import os
import platform
import secrets
import threading
from importlib.metadata import version

import psutil

from chainwright.child import Child, ChildGone
from chainwright.jobs.attempt import Attempt
from chainwright.jobs.messages import Rehearse
from chainwright.store.claims import Claim, ClaimLost
from chainwright.store.database import NotFound

_log = logging.getLogger(__name__)
_LIBRARIES = ("chainwright", "numba", "numpy", "ortools", "scipy")
# The random part tells this process from an earlier one with the same id, as in a container.
WORKER_NAME = f"{platform.node()}/{os.getpid()}/{secrets.token_hex(4)}"


def library_versions() -> dict[str, str]:
    return {"python": platform.python_version(), **{name: version(name) for name in _LIBRARIES}}


def is_gone(name: str) -> bool:
    """Whether a worker is known to be dead. Of one on another computer, only its silence tells."""
    computer, pid, _ = name.rsplit("/", 2)
    if computer != platform.node() or name == WORKER_NAME:
        return False
    try:
        return int(pid) == os.getpid() or psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.Error as error:
        return isinstance(error, psutil.NoSuchProcess)


def _new_child() -> Child:
    return Child("chainwright.jobs.solving_process")


class Worker:
    def __init__(self, leaving: threading.Event) -> None:
        self._leaving = leaving
        self._child = _new_child()
        self._rehearsed: Child | None = None

    def _keep_warm(self) -> None:
        if not self._child.alive and not self._leaving.is_set():
            self._child.kill()
            self._child = _new_child()

    def rehearse(self) -> None:
        if self._rehearsed is not self._child:
            self._rehearsed = self._child
            with contextlib.suppress(ChildGone):  # it is replaced when there is work
                self._child.send(Rehearse())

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
