"""A run's progress as server-sent events. They come from the database, whoever solves the run."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable

from starlette.concurrency import run_in_threadpool

from chainwright.api import schemas
from chainwright.api.describing import describe_run
from chainwright.store import runs
from chainwright.store.database import Database, NotFound
from chainwright.store.models import Point, Run

_QUICKEST_SECONDS = 0.02
_SLOWEST_SECONDS = 0.25
_RECHECK_SECONDS = 1.0


def _news(database: Database, run_id: str, after: int) -> tuple[Run, list[Point]]:
    # The run is read first: if it has ended, all its points are there to be read.
    return runs.get(database, run_id), runs.points(database, run_id, after)


async def run_events(
    database: Database, run_id: str, after: int, may_follow: Callable[[], bool]
) -> AsyncIterator[dict[str, str]]:
    """They end with the run, or once `may_follow` says no."""
    began = checked_at = time.monotonic()
    told = None
    while True:
        if time.monotonic() - checked_at > _RECHECK_SECONDS:
            if not await run_in_threadpool(may_follow):
                return
            checked_at = time.monotonic()
        try:
            run, points = await run_in_threadpool(_news, database, run_id, after)
        except NotFound:
            return
        for point in points:
            after, progress = point.number, schemas.Progress.model_validate(point)
            yield {"event": "progress", "id": str(after), "data": progress.model_dump_json()}
        if told != (told := (run.state, run.message, run.kind == "pareto" and run.headline)):
            yield {"event": "state", "data": describe_run(run).model_dump_json()}
        if run.ended:
            return
        # A short run is seen to end at once, and a long one costs little to follow.
        pause = (time.monotonic() - began) / 10
        await asyncio.sleep(min(max(pause, _QUICKEST_SECONDS), _SLOWEST_SECONDS))
