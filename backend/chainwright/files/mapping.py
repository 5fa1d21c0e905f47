"""What the reader made of each sheet and column, and the user's corrections to that."""

from collections.abc import Collection, Sequence

from pydantic import BaseModel, ConfigDict, Field

from chainwright.files.sheets import quoted
from chainwright.files.vocabulary import loose, timeless
from chainwright.network.fields import TABLES
from chainwright.network.problems import InvalidNetwork, did_you_mean, refusal

SETTINGS_COLUMNS = ("setting", "value")
# The values that a sheet of sites may hold for other tables, each as “demand.quantity”.
BESIDE_SITES = tuple(
    f"{table}.{name}"
    for table in ("demand", "supply", "production", "storage")
    for name, field in TABLES[table].fields.items()
    if not field.key or name == "product"
)
BESIDE_LANES = ("supply.capacity", "demand.quantity", "sites.fixed_cost")  # in a matrix's margins
# What a sheet's columns may be, besides the fields of its table.
OTHER_FIELDS = {"sites": BESIDE_SITES, "lanes": BESIDE_LANES, "settings": SETTINGS_COLUMNS}


class _Frozen(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class SheetMapping(_Frozen):
    """How to read one sheet. Whatever is None is worked out."""

    table: str | None = Field(None, description="A table's name, or empty to leave the sheet out.")
    header_row: int | None = Field(None, ge=0, description="The number of the row of headers.")
    kind: str | None = Field(None, description="The kind of every site on the sheet.")
    columns: dict[str, str] = Field(
        default_factory=dict, description="The field of each header, or empty to leave it out."
    )
    across: str | None = Field(
        None, description="The key that the other headers are values of, or empty for no matrix."
    )
    value: str | None = Field(None, description="The field that the cells of a matrix hold.")


class Mapping(_Frozen):
    """How to read the sheets of a file, by their names."""

    sheets: dict[str, SheetMapping] = Field(default_factory=dict)


class ColumnSurvey(_Frozen):
    header: str
    position: int = Field(description="In the sheet, from 0.")
    field: str | None = Field(description="None if it was left out, or is across a matrix.")
    across: bool
    suggestion: str | None
    examples: list[str]


class SheetSurvey(_Frozen):
    name: str
    table: str | None = Field(description="None if the sheet was left out.")
    header_row: int | None
    kind: str | None
    across: str | None
    value: str | None
    rows: int
    columns: list[ColumnSurvey]
    other_fields: list[str] = Field(
        default_factory=list, description="What a column may be, besides a field of the table."
    )


class Survey(_Frozen):
    """What the reader made of every sheet and column."""

    shape: str = Field(description="The same for files with the same sheets and headers.")
    sheets: list[SheetSurvey]


def _require(word: str | None, known: Collection[str], what: str, sheet: str) -> None:
    if word and word not in known:
        message = f"The mapping names “{quoted(word)}”, which is not {what}."
        remedy = f"{did_you_mean(word, known)}Correct the mapping."
        raise refusal(message, remedy, quoted(sheet))


def check_mapping(sheet: str, chosen: SheetMapping, table: str | None) -> None:
    """Refuses names that mean nothing in the table, or in any while that is not known."""
    _require(table, TABLES, "a table", sheet)
    _require(chosen.kind, TABLES["sites"].fields["kind"].choices, "a kind of site", sheet)
    tables = [table] if table else list(TABLES)
    fields = [field for name in tables for field in TABLES[name].fields.values()]
    names = [field.column for field in fields]
    names += [name for table in tables for name in OTHER_FIELDS.get(table, ())]
    where = table or "any table"
    for name in chosen.columns.values():
        _require(name, names, f"a column of {where}", sheet)
    _require(chosen.across, [f.column for f in fields if f.key], f"a key of {where}", sheet)
    _require(chosen.value, [f.column for f in fields if not f.key], f"a value of {where}", sheet)


def suits(chosen: SheetMapping, table: str) -> bool:
    """Whether the table has everything that the user chose."""
    try:
        check_mapping("", chosen, table)
    except InvalidNetwork:
        return False
    return True


def counterparts(names: Sequence[str], remembered: Collection[str]) -> dict[str, str]:
    """What each name is called in a mapping that may have been made for last month's file."""
    found = {name: name for name in names if name in remembered}
    for form in (loose, timeless):
        ours: dict[str, list[str]] = {}
        theirs: dict[str, list[str]] = {}
        for name in (name for name in names if name not in found):
            ours.setdefault(form(name), []).append(name)
        for name in set(remembered) - set(found.values()):
            theirs.setdefault(form(name), []).append(name)
        for stem, alike in ours.items():
            if len(alike) == 1 == len(theirs.get(stem, ())):
                found[alike[0]] = theirs[stem][0]
    return found
