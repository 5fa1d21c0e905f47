"""A job's line to its worker, through which a front also reaches other workers."""

import itertools
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from chainwright.engine.cells import CellResult, CellTask, Read
from chainwright.jobs.messages import Answered, News, Offered, Taken, Withdrawn
from chainwright.store.packing import pack_task, unpack_result


class Link:
    def __init__(self, report: Callable[[News], None]) -> None:
        self.report = report
        self._numbers = itertools.count()
        self._offers: dict[int, tuple[Future[Any], Callable[[CellResult], Any]]] = {}

    def offer(
        self, task: CellTask, read: Callable[[CellResult], Read | None]
    ) -> Future[Read | None]:
        number = next(self._numbers)
        future: Future[Read | None] = Future()

        def close(_: object) -> None:
            del self._offers[number]
            if future.cancelled():
                self.report(Withdrawn(number))

        self._offers[number] = future, read
        future.add_done_callback(close)
        self.report(Offered(number, task.options, pack_task(task)))
        return future

    def hear(self, message: Taken | Answered) -> None:
        if not (offer := self._offers.get(message.number)) or offer[0].done():
            return  # it was withdrawn meanwhile
        future, read = offer
        wanted = future.running() or future.set_running_or_notify_cancel()
        if wanted and isinstance(message, Answered):
            try:
                future.set_result(read(unpack_result(message.result)) if message.result else None)
            except Exception as error:
                future.set_exception(error)
