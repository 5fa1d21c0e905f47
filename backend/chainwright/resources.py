"""Finds what the wheel bundles inside the package, and a checkout keeps at its top level."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def _find(bundled: str, in_checkout: str) -> Path:
    inside = _PACKAGE / "bundled" / bundled
    return inside if inside.is_dir() else _PACKAGE.parents[1] / in_checkout


DASHBOARD = _find("dashboard", "frontend/dist")
MIGRATIONS = _find("migrations", "migrations")
SEED_DATA = _find("seed_data", "seed_data")
