"""The workers that solve runs."""

from datetime import datetime

from fastapi import APIRouter
from pydantic import Field

from chainwright.api.context import Service
from chainwright.api.schemas import Schema
from chainwright.store import census, workers
from chainwright.store.models import Run, RunKind

router = APIRouter(tags=["workers"])


class WorkerTask(Schema):
    run_id: str = Field(description="For a cell of a front, the front's run.")
    kind: RunKind
    name: str
    network_id: str
    network_name: str
    owner: str | None
    seconds: float


class Worker(Schema):
    name: str
    host: str
    slots: int = Field(description="The runs that it can solve at once.")
    version: str
    started_at: datetime
    seen_at: datetime
    tasks: list[WorkerTask] = Field(default_factory=list)


class Workers(Schema):
    items: list[Worker] = Field(description="Those that are alive, the oldest first.")
    queued: int
    running: int


def _task(run: Run) -> WorkerTask:
    return WorkerTask(
        run_id=str(run.parent_id) if run.kind == "cell" else run.id,
        kind=run.kind,
        name=run.name,
        network_id=run.version.network_id,
        network_name=run.version.network.name,
        owner=run.owner,
        seconds=run.seconds,
    )


@router.get("/workers")
def list_workers(service: Service) -> Workers:
    """The workers that are alive, what each is solving, and the length of the queue."""
    alive = {
        worker.name: Worker.model_validate(worker) for worker in workers.alive(service.database)
    }
    for run in workers.running(service.database):
        if run.worker in alive:
            alive[run.worker].tasks.append(_task(run))
    counts = census.under_way(service.database)
    return Workers(items=list(alive.values()), queued=counts["queued"], running=counts["running"])
