"""A worker: solves claimed runs one at a time, in a process that it keeps warm."""

import contextlib
import logging
import os
import platform
import secrets
import threading
from collections.abc import Callable, Container
from importlib.metadata import version

import psutil

from chainwright.child import Child, ChildGone
from chainwright.jobs.attempt import Attempt
from chainwright.jobs.messages import Rehearse
from chainwright.settings import Settings
from chainwright.store.claims import Claim, ClaimLost, is_outage
from chainwright.store.database import NotFound

_log = logging.getLogger(__name__)
_LIBRARIES = ("chainwright", "numba", "numpy", "ortools", "scipy")
# How long a step of a sweep searches before it makes way for a single run.
_FIRST_STINT_SECONDS, _LONGEST_STINT_SECONDS = 2.0, 30.0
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
    """`announce` tells the other workers that it has queued runs for them."""

    def __init__(
        self, settings: Settings, leaving: threading.Event, announce: Callable[[], None]
    ) -> None:
        self._settings, self._leaving, self._announce = settings, leaving, announce
        self._child = _new_child() if settings.precompile else None
        self._rehearsed: Child | None = None
        self._task: tuple[Claim, threading.Event] | None = None  # the event has it handed back

    def _live_child(self) -> Child:
        if self._child is None or not self._child.alive:
            self.close()
            self._child = _new_child()
        return self._child

    def rehearse(self) -> None:
        if self._child and self._rehearsed is not self._child:
            self._rehearsed = self._child
            with contextlib.suppress(ChildGone):  # it is replaced when there is work
                self._child.send(Rehearse())

    @property
    def may_make_way(self) -> bool:
        """A step loses its search tree when it is handed back, so each of its stints is longer."""
        if not (task := self._task):
            return False
        claim, earlier = task[0], task[0].run.seconds
        stint = min(max(earlier, _FIRST_STINT_SECONDS), _LONGEST_STINT_SECONDS)
        return bool(claim.run.experiment_id) and claim.seconds - earlier >= stint

    def hand_back(self, only: Container[str] | None = None) -> None:
        """Has its run queued again. Any thread may ask."""
        if (task := self._task) and (only is None or task[0].run.id in only):
            task[1].set()

    def work(self, claim: Claim) -> None:
        handing_back = threading.Event()
        self._task = claim, handing_back
        try:
            if self._leaving.is_set():
                claim.hand_back(blameless=True)
            else:
                self._attempt(claim, handing_back)
        except (ClaimLost, NotFound):
            claim.log("was deleted or taken over")
        finally:
            self._task = None
            if self._settings.precompile and not self._leaving.is_set():
                self._live_child()

    def _attempt(self, claim: Claim, handing_back: threading.Event) -> None:
        claim.log("started", attempt=claim.run.attempts)
        child = self._live_child()
        try:
            Attempt(
                claim, child, handing_back, settings=self._settings, announce=self._announce
            ).make()
        except (ClaimLost, NotFound):
            raise
        except Exception as error:
            if is_outage(error):
                claim.abandon()
            else:
                _log.exception("Run %s failed.", claim.run.id, extra={"run_id": claim.run.id})
                claim.finish("failed", error=f"The worker failed with {type(error).__name__}.")

    def close(self) -> None:
        if self._child:
            self._child.kill()
