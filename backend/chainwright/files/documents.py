"""The JSON form of a network, as sheets."""

import json
from collections import Counter
from functools import partial
from typing import Any

from chainwright.files.limits import limit_extent
from chainwright.files.sheets import Cells, Fault, Raw, Sheet, quoted
from chainwright.network.problems import refusal

_SHAPE = 'Write {"settings": {...}, "sites": [{...}, ...], ...}.'
_PLAIN = {str, float, int}


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key “{quoted(key)}” stands twice in one object")
    return members


def parse_json(text: str, name: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"{error.msg} (line {error.lineno}, column {error.colno})"
    except RecursionError:
        cause = "it is nested too deeply"
    except ValueError as error:
        cause = str(error).partition(";")[0]
    raise refusal(f"{name} is not valid JSON: {cause}.", "Correct it, or export it again.")


def _raw(value: object) -> Raw:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str | int | float):
        return value
    shape = "[...]" if isinstance(value, list) else "{...}"
    return Fault(shape, "This is not a single value.", "Write a number or a text.")


def _cells(name: str, table: object) -> Cells:
    if isinstance(table, dict) and name.strip().lower() == "settings":
        table = [{"setting": key, "value": value} for key, value in table.items()]
    if not isinstance(table, list) or not all(isinstance(row, dict) for row in table):
        raise refusal("This is not a list of rows, each an object.", _SHAPE, name)
    headers = list({key: None for row in table for key in row})
    limit_extent(len(table), len(headers), name)
    rows = [
        [cell if type(cell := row.get(key, "")) in _PLAIN else _raw(cell) for key in headers]
        for row in table
    ]
    return Cells([headers, *rows], first_row=0)


def document_sheets(document: object) -> list[Sheet]:
    if not isinstance(document, dict):
        raise refusal("The JSON is not an object of tables.", _SHAPE)
    if {"status", "tables"} <= document.keys():
        raise refusal("This is a plan, not a network.", "Give the network that it was made from.")
    return [
        Sheet(quoted(name), partial(_cells, quoted(name), table))
        for name, table in document.items()
        if table is not None
    ]
