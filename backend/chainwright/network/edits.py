"""Edits to the cells of one version, and how they carry over to a later one."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, StrictFloat, StrictInt, field_validator

from chainwright.network.fields import SETTINGS, TABLES
from chainwright.network.tables import Cell, Network, Table

RowNumber = Annotated[int, Field(ge=1, lt=2**31)]
Cells = dict[str, str | StrictInt | StrictFloat | None]  # true is not 1
Side = Literal["mine", "theirs"]


class TableEdit(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    rows: dict[RowNumber, Cells] = Field(
        default_factory=dict,
        description="New cells by row, counted from 1. A number past the end adds a row.",
    )
    removed: list[RowNumber] = Field(default_factory=list)


class Edit(BaseModel):
    """Text is read as in an uploaded file, and null empties a cell."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    based_on: RowNumber = Field(description="The version whose rows are meant.")
    settings: Cells = Field(default_factory=dict)
    tables: dict[str, TableEdit] = Field(default_factory=dict)

    @field_validator("settings")
    @classmethod
    def _known_settings(cls, settings: Cells) -> Cells:
        _require("setting", settings, SETTINGS)
        return settings

    @field_validator("tables")
    @classmethod
    def _known_columns(cls, tables: dict[str, TableEdit]) -> dict[str, TableEdit]:
        _require("table", tables, {name: t for name, t in TABLES.items() if name != "settings"})
        for name, table in tables.items():
            for cells in table.rows.values():
                _require(f"{name} column", cells, TABLES[name].fields)
        return tables


def _require(noun: str, given: Mapping[str, object], known: Mapping[str, object]) -> None:
    if unknown := given.keys() - known.keys():
        raise ValueError(f"there is no {noun} “{min(unknown)}”. Choose from: {', '.join(known)}")


@dataclass(frozen=True)
class Clash:
    """A row, or a setting, that two people changed."""

    table: str
    key: Cells


def _rows(table: Table) -> dict[int, Cells]:
    return dict(zip(table.row_numbers or count(1), table.rows(), strict=False))


def _key(table: str, row: Cells) -> tuple[tuple[str, Cell], ...]:
    return tuple((column, row[column]) for column in TABLES[table].keys if column in row)


def _successors(table: str, old: dict[int, Cells], new: dict[int, Cells]) -> dict[int, int]:
    """Where each old row is now: in an equal row, or else in one with its key."""
    moved: dict[int, int] = {}
    for identity in (lambda row: frozenset(row.items()), lambda row: _key(table, row)):
        taken = set(moved.values())
        free: dict[object, deque[int]] = defaultdict(deque)
        for number, row in new.items():
            if number not in taken:
                free[identity(row)].append(number)
        for number, row in old.items():
            if number not in moved and (found := free.get(identity(row))):
                moved[number] = found.popleft()
    return moved


def _carried(
    edit: TableEdit, base: Table, edited: Table, latest: Table, keep: Side
) -> tuple[TableEdit, list[Clash]]:
    name, old, mine, new = base.name, _rows(base), _rows(edited), _rows(latest)
    moved = _successors(name, old, new)
    their_additions = {_key(name, new[n]): n for n in new.keys() - set(moved.values())}
    carried, clashes, past_end = TableEdit(), [], count(len(new) + 1)
    removed = set(edit.removed)
    for number in sorted({*edit.rows, *removed}):
        before, after = old.get(number), mine.get(number)
        cells = edit.rows.get(number, {})
        if before is None and number in removed:
            continue
        key = _key(name, before or after or {})
        target = moved.get(number) if before else their_additions.pop(key, None)
        theirs = new[target] if target else None
        if theirs != before:
            if theirs == after:
                continue
            clashes.append(Clash(name, dict(key)))
            if keep == "theirs":
                continue
            if before is None:
                cells = dict.fromkeys(theirs or ()) | cells
        if number not in removed:
            carried.rows[target or next(past_end)] = cells if target else (before or {}) | cells
        elif target:
            carried.removed.append(target)
    return carried, clashes


def _clashing_settings(edit: Edit, *networks: Network) -> Iterator[str]:
    for name in edit.settings:
        before, mine, theirs = (network.settings.get(name) for network in networks)
        if theirs not in (before, mine):
            yield name


def carry_over(
    edit: Edit, base: Network, edited: Network, latest: Network, *, onto: int, keep: Side
) -> tuple[Edit, list[Clash]]:
    """The same edit for `latest`, which is version `onto`. `keep` says who wins a clash."""
    contested = list(_clashing_settings(edit, base, edited, latest))
    clashes = [Clash("settings", {"setting": name}) for name in contested]
    settings = {n: v for n, v in edit.settings.items() if keep == "mine" or n not in contested}
    tables = {}
    for name, table in edit.tables.items():
        versions = (base.table(name), edited.table(name), latest.table(name))
        tables[name], found = _carried(table, *versions, keep)
        clashes += found
    return Edit(based_on=onto, settings=settings, tables=tables), clashes
