"""The workers that solve runs."""

from fastapi import APIRouter

router = APIRouter(tags=["workers"])
