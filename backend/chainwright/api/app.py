"""Puts the service together."""

import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from pathlib import Path
from typing import Any

from fastapi import FastAPI
from starlette.middleware.gzip import GZipMiddleware

from chainwright.api.access import SECURITY_SCHEMES, least_role
from chainwright.api.boards import load_ahead
from chainwright.api.context import API, Parts
from chainwright.api.dashboard import Dashboard
from chainwright.api.errors import PROBLEM_JSON, answer_errors_with_problems, problem
from chainwright.api.gate import Gate
from chainwright.api.guard import Guard
from chainwright.api.metering import Meter
from chainwright.api.network_schema import network_schema
from chainwright.api.repeats import answer_repeat
from chainwright.api.routes import SUBJECTS, health, metrics
from chainwright.api.schemas import Problem
from chainwright.api.shelf import Shelf
from chainwright.jobs.dispatch import dispatching
from chainwright.resources import DASHBOARD
from chainwright.settings import Settings, load_settings
from chainwright.store.accounts import Conflict
from chainwright.store.admission import Repeated
from chainwright.store.attempts import Throttled
from chainwright.store.database import open_database
from chainwright.store.passwords import Unfit

_ERRORS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Problem, "description": "The request was refused."},
    "5XX": {"model": Problem, "description": "The server failed."},
}


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """FastAPI's document, with what it cannot be told route by route."""
        document = super().openapi()
        document["components"]["schemas"]["NetworkDocument"] = network_schema()
        document["components"]["securitySchemes"] = SECURITY_SCHEMES
        for operations in document["paths"].values():
            for method, operation in operations.items():
                tags = operation.get("tags", ())
                role = least_role(operation["operationId"], method.upper(), tags)
                operation["security"] = [{name: [role]} for name in SECURITY_SCHEMES if role]
                for status in _ERRORS:
                    response = operation["responses"][status]
                    response["content"] = {PROBLEM_JSON: next(iter(response["content"].values()))}
        return document


def _answer_account_errors(app: FastAPI) -> None:
    on = app.exception_handler
    on(Unfit)(lambda _, error: problem(422, str(error)))
    on(Conflict)(lambda _, error: problem(409, str(error)))
    on(Throttled)(lambda _, error: problem(429, str(error), {"Retry-After": str(error.seconds)}))


def create_app(settings: Settings | None = None, dashboard: Path = DASHBOARD) -> FastAPI:
    """Nothing is opened or started until the application is served."""
    settings = settings or load_settings()

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        with (
            closing(open_database(settings)) as database,
            dispatching(database, settings) as announce,
        ):
            app.state.parts = Parts(database, Shelf(database), announce, settings)
            if settings.precompile:
                threading.Thread(target=load_ahead, daemon=True).start()
            yield

    app = _Application(
        title="Chainwright",
        summary="Supply chain plans, with proof of how close to the best they are.",
        version=health.VERSION,
        lifespan=lifespan,
        responses=_ERRORS,
        generate_unique_id_function=lambda route: route.name,
        openapi_url=f"{API}/openapi.json",
        docs_url=None,  # both of FastAPI's viewers load from a CDN
        redoc_url=None,
    )
    app.include_router(health.router)
    app.include_router(metrics.router)
    for subject in SUBJECTS:
        app.include_router(subject.router, prefix=API)
    # Not a mount at “/”, which would also take the calls that deserve a 405.
    app.router.default = Dashboard(dashboard)
    answer_errors_with_problems(app)
    _answer_account_errors(app)
    app.exception_handler(Repeated)(answer_repeat)
    app.add_middleware(GZipMiddleware, minimum_size=2000, compresslevel=1)
    app.add_middleware(Gate, routes=app.routes)
    app.add_middleware(Guard, settings=settings)
    app.add_middleware(Meter)
    return app
