"""The call that Prometheus makes."""

from fastapi import APIRouter

router = APIRouter(tags=["metrics"])
