"""The documents of the API about edits and versions."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict, Field

from chainwright.api.schemas import Label, Schema, ValidationReport
from chainwright.network.differences import TableDifferences
from chainwright.network.edits import Cells, Clash, Edit, RowNumber
from chainwright.network.tables import Cell


class NetworkVersion(Schema):
    number: int
    note: str = Field(description="Where it came from.")
    planner: str
    tables: dict[str, int] = Field(
        validation_alias="table_sizes", description="The number of rows in each table."
    )
    created_at: datetime


class TableCells(Schema):
    columns: dict[str, list[Cell]] = Field(description="Of `settings`, each is a column of one.")


class EditCheck(Schema):
    report: ValidationReport = Field(description="Its rows are numbered as in the edit.")
    readings: dict[str, dict[str, Cells]] = Field(
        description="The number that each text was read as, by table and column."
    )


class NotedEdit(Edit):
    note: Label = Field("", description="Why. Left out, the note names the tables.")


class CarriedEdit(Schema):
    """An edit of an earlier version, as an edit of the latest."""

    differences: list[TableDifferences] = Field(description="What others have changed since.")
    clashes: list[Clash] = Field(description="The rows that both changed.")
    keeping_mine: Edit
    keeping_theirs: Edit = Field(description="Without the rows that clash.")


class Restoration(BaseModel):
    model_config = ConfigDict(extra="forbid")

    based_on: RowNumber = Field(description="The latest version. 409 if it no longer is.")
