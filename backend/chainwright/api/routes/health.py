"""The call that a monitor makes."""

from importlib.metadata import version

from fastapi import APIRouter

from chainwright.api import schemas
from chainwright.api.context import Service

router = APIRouter(tags=["service"])

VERSION = version("chainwright")


@router.get("/health")
def get_health(service: Service) -> schemas.Health:
    """200 when the database answers, and 503 when it does not."""
    service.database.ping()
    return schemas.Health(version=VERSION)
