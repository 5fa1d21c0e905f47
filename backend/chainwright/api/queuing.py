"""How a call queues a run. If it is repeated with its Idempotency-Key, it queues nothing more."""

import hashlib
from dataclasses import replace
from typing import Annotated, Any

from fastapi import Depends, Header, Request, Response
from starlette.concurrency import run_in_threadpool

from chainwright.api import schemas
from chainwright.api.context import API, Parts, Service
from chainwright.api.describing import describe_run
from chainwright.engine.fronts import front_method
from chainwright.planners import get_planner
from chainwright.planners.options import FrontOptions, Options
from chainwright.store import runs
from chainwright.store.admission import Repeated, earlier
from chainwright.store.models import RunKind, Source, Version

_KEY = Header(
    alias="Idempotency-Key",
    min_length=1,
    max_length=255,
    description="Any unique text. Repeating the call with it answers with the first call's run.",
)


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()


async def _queuing(
    request: Request, service: Service, key: Annotated[str | None, _KEY] = None
) -> Parts:
    if key is None:
        return service
    asker, scope = service.database.asker, request.scope
    key = _digest((asker.name or "").encode(), key.encode())
    digest = _digest(scope["path"].encode(), scope["query_string"], await request.body())
    asker = replace(asker, key=key, digest=digest)
    if await run_in_threadpool(earlier, service.database, key):
        raise Repeated(asker)
    return replace(service, database=replace(service.database, asker=asker))


Queuing = Annotated[Parts, Depends(_queuing)]


def fitting_options(
    service: Parts, version: Version, source: Source, kind: RunKind, given: dict[str, Any]
) -> Options | FrontOptions:
    """The options of a front or of a solve. They are refused unless the network can take them."""
    if kind == "pareto":
        of_front = FrontOptions.model_validate(given)
        front_method(service.shelf.checked(source), of_front)
        return of_front
    options = Options.model_validate(given)
    get_planner(version.planner).check_options(options)
    return options


def queue_run(
    service: Parts,
    version: Version,
    options: Options | FrontOptions,
    response: Response,
    **details: Any,
) -> schemas.Run:
    """Queues a run, wakes the workers, and makes the answer. `details` go to the store."""
    if isinstance(options, FrontOptions):
        run = runs.queue_front(service.database, version, options, **details)
    else:
        run = runs.queue_solve(service.database, version, options, **details)
    service.announce()
    response.headers["Location"] = f"{API}/runs/{run.id}"
    return describe_run(run)
