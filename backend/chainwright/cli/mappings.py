"""Mappings as files."""

import json
from pathlib import Path
from typing import Any

from chainwright.cli.outcome import CommandError
from chainwright.engine.checking import Checked, check
from chainwright.engine.importing import parse_mapping
from chainwright.files import Mapping, SheetSurvey, Survey, read_path


def read_mapping(path: Path | None) -> Mapping | None:
    try:
        return parse_mapping(path.read_bytes()) if path else None
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {str(error.strerror).lower()}.") from None


def read_checked(path: Path, mapping: Path | None) -> Checked:
    return check(*read_path(path, read_mapping(mapping)))


def _as_read(sheet: SheetSurvey) -> dict[str, Any]:
    # The headers across a matrix are data, and next month's file has others.
    columns = {c.header: c.field or "" for c in sheet.columns if c.header and not c.across}
    layout = sheet.model_dump(include={"header_row", "kind", "across", "value"}, exclude_none=True)
    if sheet.table == "settings":
        return {"table": sheet.table}
    return {"table": sheet.table or "", **layout, "columns": columns}


def mapping_bytes(survey: Survey) -> bytes:
    """What was made of each sheet and column, as a mapping to edit."""
    document = {"sheets": {sheet.name: _as_read(sheet) for sheet in survey.sheets}}
    return (json.dumps(document, indent=2, ensure_ascii=False) + "\n").encode()
