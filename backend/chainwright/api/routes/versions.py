"""Editing a network, and its earlier versions."""

from fastapi import APIRouter

router = APIRouter(tags=["versions"])
