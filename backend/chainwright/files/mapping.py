"""What the reader made of each sheet and column, and the user's corrections to that."""

from pydantic import BaseModel, ConfigDict, Field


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


class Survey(_Frozen):
    """What the reader made of every sheet and column."""

    shape: str = Field(description="The same for files with the same sheets and headers.")
    sheets: list[SheetSurvey]
