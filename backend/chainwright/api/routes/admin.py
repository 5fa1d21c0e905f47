"""What an admin looks after."""

from fastapi import APIRouter

router = APIRouter(tags=["admin"])
