"""The JSON Schema of a network, derived from the field table."""

import math
from typing import Any

from chainwright.network.fields import LARGEST_NUMBER, TABLES, Field, TableSpec

_JSON_TYPES = {"number": ["number"], "whole": ["integer"], "period": ["integer", "string"]}

_FILES = {
    "multipart/form-data": {
        "schema": {
            "type": "object",
            "required": ["file"],
            "properties": {
                "file": {
                    "description": "A workbook, a zip, a JSON file, or CSV files.",
                    "type": "array",
                    "items": {"type": "string", "format": "binary"},
                },
                "mapping": {
                    "description": "A Mapping as JSON. Without it, a remembered one is used.",
                    "type": "string",
                },
            },
        }
    }
}
_DOCUMENT = {"application/json": {"schema": {"$ref": "#/components/schemas/NetworkDocument"}}}

FILES_DOCUMENTED = {"requestBody": {"required": True, "content": _FILES}}
UPLOAD_DOCUMENTED = {"requestBody": {"required": True, "content": _FILES | _DOCUMENT}}


def _cell_schema(field: Field) -> dict[str, Any]:
    blank = [] if field.key == "required" else ["null"]
    description = f"{field.help} Unit: {field.unit}." if field.unit else field.help
    if field.default is not None:
        # Not the `default` keyword: client generators take a field that has it for required.
        default = "no limit" if field.default == math.inf else field.default
        description += (
            f" Default: {default:g}." if isinstance(default, float) else f" Default: {default}."
        )
    schema: dict[str, Any] = {
        "type": [*_JSON_TYPES.get(field.type, ["string"]), *blank],
        "description": description,
    }
    if field.choices:
        schema["enum"] = [*field.choices, *(None for _ in blank)]
    if field.type == "date":
        schema["format"] = "date"
    if field.numeric:
        limits = {"minimum": field.minimum, "maximum": field.maximum}
        schema |= {name: limit for name, limit in limits.items() if abs(limit) < LARGEST_NUMBER}
    return schema


def _table_schema(table: TableSpec) -> dict[str, Any]:
    row = {
        "type": "object",
        "properties": {column: _cell_schema(field) for column, field in table.fields.items()},
        "required": [column for column, field in table.fields.items() if field.key == "required"],
    }
    shape = row if table.name == "settings" else {"type": "array", "items": row}
    return {"description": table.help, **shape}


def network_schema() -> dict[str, Any]:
    return {
        "title": "NetworkDocument",
        "description": "A network: its settings, and a list of rows for each table.",
        "type": "object",
        "properties": {name: _table_schema(table) for name, table in TABLES.items()},
    }
