"""A child process that exchanges objects with its parent, and never outlives it.

It is started with `subprocess`, because a Celery worker may not have `multiprocessing` children.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from typing import IO, Any

_HUNG_UP = object()


class ChildGone(RuntimeError):  # noqa: N818
    """The child ended while its parent still had business with it."""

    def __init__(self, status: int) -> None:
        self.status = status
        cause = f"signal {-status}" if status < 0 else f"status {status}"
        super().__init__(f"The solver's process ended unexpectedly, with {cause}.")


def _relay(stream: IO[bytes], inbox: "queue.SimpleQueue[Any]") -> None:
    with stream, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            inbox.put(pickle.load(stream))
    inbox.put(_HUNG_UP)


class Child:
    """The parent's end. `module` runs as a script, and makes a `Parent`."""

    def __init__(self, module: str, *, quiet: bool = False) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", module],  # -P: files in the user's folder are not code
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if quiet else None,
            start_new_session=True,  # Ctrl-C is for the parent to act on
        )
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(
            target=_relay, args=(self.process.stdout, self._inbox), daemon=True
        ).start()

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def send(self, message: object) -> None:
        assert self.process.stdin
        try:
            pickle.dump(message, self.process.stdin, pickle.HIGHEST_PROTOCOL)
            self.process.stdin.flush()
        except (OSError, ValueError):
            raise ChildGone(self.process.wait()) from None

    def receive(self, seconds: float) -> Any:
        """The next message, or None if none comes in time."""
        try:
            message = self._inbox.get(timeout=seconds)
        except queue.Empty:
            return None
        if message is _HUNG_UP:
            self._inbox.put(_HUNG_UP)
            raise ChildGone(self.process.wait())
        return message

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        assert self.process.stdin
        with contextlib.suppress(OSError):
            self.process.stdin.close()


class Parent:
    """The child's end. The process exits as soon as the parent is gone, whatever it is doing."""

    def __init__(self) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        self._out = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # what a library prints must not land among the messages
        self._sending = threading.Lock()
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        try:
            _relay(os.fdopen(os.dup(0), "rb"), self._inbox)
        finally:
            os._exit(0)

    def send(self, message: object) -> None:
        with self._sending:
            try:
                pickle.dump(message, self._out, pickle.HIGHEST_PROTOCOL)
                self._out.flush()
            except OSError:
                os._exit(0)

    def receive(self) -> Any:
        message = self._inbox.get()
        if message is _HUNG_UP:
            os._exit(0)
        return message
