"""Two or more runs side by side."""

from fastapi import APIRouter

router = APIRouter(tags=["comparisons"])
