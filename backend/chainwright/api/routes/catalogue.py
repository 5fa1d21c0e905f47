"""What Chainwright offers: its planners, the network format and the samples."""

from fastapi import APIRouter, HTTPException, Response

from chainwright import files
from chainwright.api import schemas_catalogue as schemas
from chainwright.api.downloads import download, downloads
from chainwright.files.samples import samples
from chainwright.network.fields import TABLES
from chainwright.planners import REGISTERED, get_planner

router = APIRouter(tags=["catalogue"])


@router.get("/planners")
def list_planners() -> list[schemas.Planner]:
    """Each planner, with its methods and studies."""
    return [schemas.Planner.model_validate(get_planner(name)) for name in REGISTERED]


@router.get("/planners/{name}/template", **downloads("xlsx"))
def download_template(name: str) -> Response:
    """A blank workbook for a planner, with help on each column."""
    try:
        planner = get_planner(name)
    except LookupError as error:
        raise HTTPException(404, str(error)) from None
    return download(files.template_bytes(planner.name), f"{planner.title} template", "xlsx")


@router.get("/format")
def get_format() -> list[schemas.FormatTable]:
    """Every table and column that a network may have."""
    return [
        schemas.FormatTable.model_validate({**vars(table), "fields": list(table.fields.values())})
        for table in TABLES.values()
    ]


@router.get("/samples")
def list_samples() -> list[schemas.Sample]:
    """The networks that come with Chainwright."""
    return [schemas.Sample.model_validate(sample) for sample in samples()]
