"""The service's log, on standard error: lines of JSON for machines, or of text for a terminal."""

import logging
import sys
from typing import Any

from pythonjsonlogger.json import JsonFormatter

from chainwright.settings import Settings


def start_logging(settings: Settings) -> None:
    """What a call passes as `extra`, such as `run_id`, becomes a field of its line."""
    handler = logging.StreamHandler()
    if settings.log_format == "json" or (settings.log_format is None and not sys.stderr.isatty()):
        names: dict[str, Any] = {"levelname": "level", "name": "logger", "exc_info": "error"}
        handler.setFormatter(
            JsonFormatter(["levelname", "name", "message"], rename_fields=names, timestamp="time")
        )
    else:
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%H:%M:%S"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("chainwright").setLevel(settings.log_level.upper())
