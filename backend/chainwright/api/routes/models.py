"""A run's mixed-integer programme, for another solver."""

from fastapi import APIRouter

router = APIRouter(tags=["models"])
