"""The field table: `tables.csv` and `fields.csv` beside this file, as objects."""

import csv
import math
from dataclasses import dataclass
from importlib.resources import files

_PLANNER_CODES = {
    "L": "livestock",
    "So": "sourcing",
    "D": "distribution",
    "E": "expansion",
    "Su": "sustainable",
}

# Beyond this a float loses its cents, and solvers take it for infinity.
LARGEST_NUMBER = 1e15


@dataclass(frozen=True)
class Field:
    """One column of a table, or one setting."""

    table: str
    column: str
    type: str  # name, text, choice, number, whole, period or date
    key: str  # "required", "optional" (a blank means all), or "" for a value
    refers_to: str  # the table that defines the names in this column
    unit: str
    default: float | str | None  # infinity where a blank means no limit
    minimum: float
    maximum: float
    choices: tuple[str, ...]
    planners: tuple[str, ...]
    synonyms: tuple[str, ...]
    help: str

    @property
    def numeric(self) -> bool:
        return self.type in ("number", "whole")


@dataclass(frozen=True)
class TableSpec:
    """One table of the format. The fields of `settings` are its rows, not its columns."""

    name: str
    planners: tuple[str, ...]
    required_by: tuple[str, ...]
    synonyms: tuple[str, ...]
    help: str
    fields: dict[str, Field]

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(column for column, field in self.fields.items() if field.key)

    @property
    def naming_key(self) -> str | None:
        """The column whose names this table defines, as `site` in `sites`."""
        return next((c for c, field in self.fields.items() if field.key == "required"), None)


def _rows(name: str) -> list[dict[str, str]]:
    text = files("chainwright.network").joinpath(name).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def _planners(codes: str) -> tuple[str, ...]:
    return tuple(_PLANNER_CODES[code] for code in codes.split())


def _synonyms(text: str) -> tuple[str, ...]:
    return tuple(filter(None, text.split("|")))


def _default(row: dict[str, str]) -> float | str | None:
    text = row["default"]
    if text == "no limit":
        return math.inf
    if text and row["type"] in ("number", "whole"):
        return float(text)
    return text or None


def _field(row: dict[str, str]) -> Field:
    low, _, high = row["range"].partition("..")
    return Field(
        table=row["table"],
        column=row["column"],
        type=row["type"],
        key=row["key"],
        refers_to=row["refers_to"],
        unit=row["unit"],
        default=_default(row),
        minimum=float(low or -LARGEST_NUMBER),
        maximum=float(high or LARGEST_NUMBER),
        choices=tuple(row["choices"].split()),
        planners=_planners(row["planners"]),
        synonyms=_synonyms(row["synonyms"]),
        help=row["help"],
    )


def _tables() -> dict[str, TableSpec]:
    fields = [_field(row) for row in _rows("fields.csv")]
    return {
        row["table"]: TableSpec(
            name=row["table"],
            planners=_planners(row["planners"]),
            required_by=_planners(row["required"]),
            synonyms=_synonyms(row["synonyms"]),
            help=row["help"],
            fields={field.column: field for field in fields if field.table == row["table"]},
        )
        for row in _rows("tables.csv")
    }


TABLES = _tables()
SETTINGS = TABLES["settings"].fields
PLANNER_NAMES = SETTINGS["planner"].choices
