"""The documents of the API about sweeps, tornadoes and races."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from chainwright.analysis.designs import Design, Entrant, Input
from chainwright.api.schemas import Label, Run, Schema
from chainwright.api.schemas_views import Block
from chainwright.store.models import ExperimentKind

_Name = Annotated[Label, StringConstraints(min_length=1)]


class ExperimentRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    design: Design
    name: _Name | None = Field(None, description="Made from the design if left out.")
    what_if_id: str | None = Field(None, description="Its changes are made before the design's.")


class ExperimentRenaming(BaseModel):
    model_config = ConfigDict(extra="forbid")

    name: _Name


class ExperimentBase(Schema):
    """A what-if that an experiment can start from."""

    id: str
    name: str


class ExperimentSummary(Schema):
    id: str
    kind: ExperimentKind
    name: str
    state: Literal["running", "done", "stopped", "failed"] = Field(
        description="`running` until every run has ended. Then `failed` or `stopped` if any is."
    )
    runs_ended: int
    runs_total: int
    network_id: str
    network_name: str
    version: int = Field(description="The version of the network that it solves.")
    latest_version: int = Field(description="If it is above `version`, this is out of date.")
    what_if: ExperimentBase | None
    currency: str
    unit: str
    created_at: datetime


class Experiment(ExperimentSummary):
    design: Design = Field(description="With nothing left open, and with the what-if's changes.")
    changes_in_words: list[str]
    runs: list[Run]


class ExperimentView(Schema):
    summary: str = Field(description="What has been found so far, in plain words.")
    blocks: list[Block]


class OfferedInput(Schema):
    input: Input
    title: str
    help: str
    unit: str
    whole: bool
    least: float | None = Field(description="Of the values that the network gives it.")
    most: float | None
    scalable: bool = Field(description="Whether a change in percent would alter anything.")
    main: bool = Field(description="Whether a tornado has it unless told otherwise.")


class OfferedEntrant(Schema):
    entrant: Entrant
    title: str


class ExperimentPreset(Schema):
    name: str
    title: str
    help: str
    design: Design


class ExperimentOffer(Schema):
    presets: list[ExperimentPreset]
    inputs: list[OfferedInput]
    filters: dict[str, dict[str, list[str]]] = Field(
        description="By table and key, names that an input's `where` may have."
    )
    entrants: list[OfferedEntrant]
    what_ifs: list[ExperimentBase]
    most_runs: int
