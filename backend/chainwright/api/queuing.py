"""The service as a call that queues runs gets it: a repeated call then queues nothing more."""

import hashlib
from dataclasses import replace
from typing import Annotated

from fastapi import Depends, Header, Request
from starlette.concurrency import run_in_threadpool

from chainwright.api.context import Parts, Service
from chainwright.store.admission import Repeated, earlier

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
