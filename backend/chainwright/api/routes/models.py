"""A run's mixed-integer programme, for another solver."""

from fastapi import APIRouter, Response

from chainwright.api.context import AnyRun, LatestVersion, Service
from chainwright.api.downloads import download, downloads
from chainwright.engine.checking import Checked
from chainwright.engine.exporting import model_as_mps
from chainwright.planners.options import AIMS, Options

router = APIRouter(tags=["models"])


def _as_file(checked: Checked, options: Options, name: str) -> Response:
    return download("".join(model_as_mps(checked, options, name)), f"{name} - model", "mps")


@router.get("/networks/{network_id}/model", **downloads("mps"))
def export_network_model(version: LatestVersion, service: Service) -> Response:
    """The whole model of the network's latest version, as free MPS."""
    return _as_file(service.shelf.checked(version.source), Options(), version.network.name)


@router.get("/runs/{run_id}/model", **downloads("mps"))
def export_run_model(run: AnyRun, service: Service) -> Response:
    """The whole model that the run solves, with its changes, objective and limits, as free MPS."""
    aim = Options.model_validate({name: run.options.get(name) for name in AIMS})
    return _as_file(service.shelf.checked(run.source), aim, run.version.network.name)
