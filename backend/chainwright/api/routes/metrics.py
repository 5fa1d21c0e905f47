"""The call that Prometheus makes."""

from collections.abc import Iterator

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST, REGISTRY, generate_latest
from prometheus_client.metrics_core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from chainwright.api.context import Service
from chainwright.store import census, workers
from chainwright.store.database import Database

router = APIRouter(tags=["service"])


class _Stored(Collector):
    """What the database says, which is the same whichever server is asked."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def collect(self) -> Iterator[Metric]:
        counted = census.take(self._database)
        runs = GaugeMetricFamily("chainwright_runs", "The stored runs.", labels=["state"])
        for state, count in counted.runs.items():
            runs.add_metric([state], count)
        yield runs
        for name, meaning, value in (
            ("queue_wait_seconds", "How long the oldest queued run has waited.", counted.waited),
            ("solving_seconds", "The search time of all stored runs.", counted.solving_seconds),
            ("networks", "The stored networks.", counted.networks),
            ("workers", "The workers that are alive.", len(workers.alive(self._database))),
        ):
            yield GaugeMetricFamily(f"chainwright_{name}", meaning, value)


@router.get(
    "/metrics",
    response_class=Response,
    responses={200: {"content": {"text/plain": {"schema": {"type": "string"}}}}},
)
def get_metrics(service: Service) -> Response:
    """The queue, the workers, and this process's requests, in Prometheus's text format."""
    text = generate_latest(_Stored(service.database)) + generate_latest(REGISTRY)
    return Response(text, media_type=CONTENT_TYPE_LATEST)
