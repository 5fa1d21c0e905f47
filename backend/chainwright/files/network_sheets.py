"""A network's sheets in a workbook, with help and drop-downs from the field table."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from chainwright.files.book import MOST_ROWS, Book
from chainwright.network.fields import SETTINGS, TABLES, Field
from chainwright.network.tables import Cell


def explained(field: Field) -> str:
    """A field's help, with its unit and what a blank means."""
    parts = [field.help]
    if field.unit and field.unit != "share":
        parts.append(f"Unit: {field.unit}.")
    if field.key == "optional":
        parts.append("Blank means all.")
    elif field.default == math.inf and field.column != "shortage_cost":
        parts.append("Blank means no limit.")
    elif field.default and field.default != math.inf:
        parts.append(f"Blank means {str(field.default).removesuffix('.0')}.")
    return " ".join(parts)


def _offer_choices(sheet: Any, field: Field, rows: tuple[int, int], column: int) -> None:
    if field.choices:
        rule = {"validate": "list", "source": list(field.choices)}
        sheet.data_validation(rows[0], column, rows[1], column, rule)


def add_settings(book: Book, settings: Mapping[str, Cell]) -> None:
    columns: dict[str, Sequence[Cell]] = {
        "setting": list(settings),
        "value": list(settings.values()),
        "help": [explained(SETTINGS[name]) for name in settings],
    }
    sheet = book.table("settings", columns, {"setting": "label", "value": "left"})
    sheet.set_column(1, 1, 34, book.styles["left"])
    sheet.set_column(2, 2, 100, book.styles["muted"])
    for row, name in enumerate(settings, 1):
        _offer_choices(sheet, SETTINGS[name], (row, row), 1)


def add_table(book: Book, name: str, columns: Mapping[str, Sequence[Cell]]) -> None:
    fields = [TABLES[name].fields[column] for column in columns]
    styles = {field.column: "text" for field in fields if field.type in ("name", "text")}
    sheet = book.table(name, columns, styles)
    for position, field in enumerate(fields):
        note = explained(field)
        height = 40 + 18 * (len(note) // 42)
        sheet.write_comment(0, position, note, {"width": 300, "height": height, "font_size": 10})
        _offer_choices(sheet, field, (1, MOST_ROWS), position)
