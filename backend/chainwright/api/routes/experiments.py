"""Sweeps, tornadoes and races: runs that are queued and read together."""

from fastapi import APIRouter

router = APIRouter(tags=["experiments"])
