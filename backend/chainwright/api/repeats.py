"""The answer to a call whose Idempotency-Key was used before."""

from fastapi import Request, Response
from pydantic import BaseModel

from chainwright.api.context import API, Parts
from chainwright.api.describing import describe_run
from chainwright.api.errors import problem
from chainwright.api.routes.experiments import get_experiment
from chainwright.store.admission import Repeated, earlier


def answer_repeat(request: Request, repeated: Repeated) -> Response:
    """What the first call queued, as it is now."""
    service: Parts = request.app.state.parts
    run = earlier(service.database, repeated.asker.key or "")
    if run is None:
        return problem(404, "The network has been deleted.")
    if run.request_digest != repeated.asker.digest:
        return problem(422, "This Idempotency-Key was used for another request. Choose a new one.")
    document: BaseModel
    if run.experiment_id:
        path, document = (
            f"experiments/{run.experiment_id}",
            get_experiment(run.experiment_id, service),
        )
    else:
        path, document = f"runs/{run.id}", describe_run(run)
    headers = {"Location": f"{API}/{path}", "Idempotent-Replayed": "true"}
    return Response(document.model_dump_json(), 202, headers, "application/json")
