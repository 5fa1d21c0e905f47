"""The documents of the API about files that are not yet stored, and what they would change."""

from datetime import datetime

from pydantic import Field

from chainwright.api.schemas import Schema, ValidationReport
from chainwright.files import Mapping, Survey
from chainwright.network.differences import TableDifferences


class Preview(Schema):
    survey: Survey | None = Field(description="Null if the files cannot be opened.")
    suggestions: dict[str, str] = Field(description="The table that a misspelt sheet may be.")
    mapping: Mapping = Field(description="The one that was used, by the names of these sheets.")
    remembered: bool = Field(description="Whether that is one remembered from earlier files.")
    report: ValidationReport


class UpdatePreview(Preview):
    based_on: int = Field(description="The version that the files were compared with.")
    differences: list[TableDifferences] | None = Field(description="Null while there are errors.")


class RememberedMapping(Schema):
    shape: str
    source: str = Field(description="The names of the files that it was made for.")
    mapping: Mapping
    saved_at: datetime
