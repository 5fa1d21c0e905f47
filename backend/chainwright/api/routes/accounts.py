"""Logging in, and one's own password and tokens."""

from fastapi import APIRouter

router = APIRouter(tags=["accounts"])
