"""Renaming, copying and archiving networks and runs."""

from fastapi import APIRouter

router = APIRouter(tags=["housekeeping"])
