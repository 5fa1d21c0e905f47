"""Named lists of changes to a network, and their runs."""

from fastapi import APIRouter

router = APIRouter(tags=["what-ifs"])
