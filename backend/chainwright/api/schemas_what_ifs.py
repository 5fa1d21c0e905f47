"""The documents of the API about what-ifs."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from chainwright.analysis.levers import Filter, Lever
from chainwright.analysis.savings import Effect
from chainwright.api.schemas import Run, Schema, ValidationReport
from chainwright.network.changes import Change, Label
from chainwright.network.differences import TableDifferences

LONGEST_NAME = 200

_Name = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=LONGEST_NAME, pattern=r"^[^\x00]*$")
]


class ChangeList(BaseModel):
    model_config = ConfigDict(extra="forbid")

    changes: list[Change] = Field(min_length=1, max_length=1000, description="Applied in turn.")


class NamedChanges(ChangeList):
    name: _Name = Field("", description="If it is blank, the changes in words.")


class NewWhatIf(NamedChanges):
    baseline: bool = Field(False, description="Whether it fixes things as they are today.")


class RevisedWhatIf(NewWhatIf):
    revision: int = Field(ge=1, lt=2**31, description="The revision that was edited.")


class WhatIf(Schema):
    id: str
    network_id: str
    name: str
    changes: list[Change]
    changes_in_words: list[str]
    baseline: bool
    revision: int
    created_at: datetime
    fits: bool = Field(description="Whether it applies to the network's latest version.")
    misfit: str | None = Field(description="Why it does not.")
    latest_run: Run | None
    out_of_date: bool = Field(description="Whether it or its network changed after that run.")
    base_run: Run | None = Field(
        description="The latest run of the latest version as it stands, with the same aim."
    )
    effect: Effect | None = Field(description="Once both runs have a plan, and are up to date.")


class ChangePreview(Schema):
    changes_in_words: list[str]
    changes_as_text: list[str] = Field(description="As `--change` takes them.")
    differences: list[TableDifferences] | None = Field(description="Null if a change does not fit.")
    report: ValidationReport = Field(description="The problems that the changes bring.")


class Levers(Schema):
    levers: list[Lever]
    filters: list[Filter]


class AsIs(BaseModel):
    model_config = ConfigDict(extra="forbid")

    sites: list[Label] = Field([], description="The optional sites that are in use today.")
    starts: dict[Label, list[int]] = Field(
        {}, description="Livestock: the periods, from 1, in which each farm starts a herd."
    )
