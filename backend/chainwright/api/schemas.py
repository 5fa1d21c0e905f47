"""The documents of the API about networks and runs."""

from datetime import datetime
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Discriminator, Field, StringConstraints, Tag

from chainwright.network.changes import Change
from chainwright.network.fields import LARGEST_NUMBER
from chainwright.network.problems import Severity
from chainwright.planners.options import FrontOptions, Options
from chainwright.planners.plan import Status
from chainwright.planners.shortfalls import Remedy, Shortfall
from chainwright.store.models import RunKind, RunState

Item = TypeVar("Item")
# One line of a user's text. PostgreSQL cannot store a NUL.
Label = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=200, pattern=r"^[^\x00-\x1f]*$")
]


class Schema(BaseModel):
    # An answer always has every field, so a generated client need not treat any as optional.
    model_config = ConfigDict(
        from_attributes=True, json_schema_serialization_defaults_required=True
    )


class Page(Schema, Generic[Item]):
    items: list[Item]
    total: int = Field(description="The number of items on all pages.")
    offset: int
    limit: int


class Health(Schema):
    status: Literal["ok"] = "ok"
    version: str


class NetworkProblem(Schema):
    """An error blocks solving, a warning looks wrong, and a notice says what was done."""

    severity: Severity
    message: str
    remedy: str
    sheet: str | None
    row: int | None
    column: str | None
    value: str | None


class ValidationReport(Schema):
    valid: bool
    problems: list[NetworkProblem]
    unlisted: int = Field(description="Further problems, in columns that have many listed.")


class RequestFault(Schema):
    parameter: str
    detail: str


class Problem(BaseModel):
    """An error, as RFC 9457 has it. A refused network's has its validation report's fields too."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[RequestFault] | None = Field(None, description="The parameters at fault.")
    valid: bool | None = None
    problems: list[NetworkProblem] | None = None
    unlisted: int | None = None


class Progress(Schema):
    """A point of the convergence curve."""

    seconds: float
    iteration: int
    best: float | None
    bound: float | None


def _if_several(description: str) -> Any:
    return Field(None, description=description, exclude_if=lambda value: value is None)


def _if_impossible(description: str) -> Any:
    return Field([], description=description, exclude_if=lambda value: not value)


class PlanHeadline(Schema):
    """A plan without its trace and tables."""

    planner: str
    method: str
    status: Status
    objective: float | None
    bound: float | None = Field(description="No plan can be better than this.")
    gap: float | None
    seconds: float
    summary: str = Field(description="The decision in plain words.")
    costs: dict[str, float] = Field(description="The objective by kind of cost.")
    notes: list[str]
    shortfalls: list[Shortfall] = _if_impossible("Why no plan exists.")
    remedies: list[Remedy] = _if_impossible("Alternatives, each of which gives a plan.")
    # Only a planner with several objectives has these, so they are left out and not null.
    objectives: dict[str, float] | None = _if_several("The value of each objective.")
    optimised: str | None = _if_several("The name of the objective that `objective` is.")
    limits: dict[str, float] | None = _if_several("The limits that were kept, by objective.")


class Plan(PlanHeadline):
    trace: list[Progress]
    tables: dict[str, list[dict[str, Any]]]


class _FrontFacts(Schema):
    planner: str
    method: str
    status: Literal["complete", "partial", "infeasible", "no_plan"]
    seconds: float
    summary: str
    metrics: dict[str, float]
    balanced: int | None = Field(description="The position of the most balanced point, from 0.")
    cells_done: int
    cells: int = Field(description="The size of the grid, or 0 until its ends are known.")
    notes: list[str]
    shortfalls: list[Shortfall] = _if_impossible("Why no plan exists.")
    remedies: list[Remedy] = _if_impossible("Alternatives, each of which gives a plan.")


class FrontHeadline(_FrontFacts):
    """A front without its points."""

    plans: int


class Front(_FrontFacts):
    points: list[Plan] = Field(description="The best on the first objective comes first.")


class SolveRequest(Options):
    kind: Literal["solve"] = "solve"


class FrontRequest(FrontOptions):
    kind: Literal["pareto"]


def _kind(body: object) -> str:
    return "pareto" if isinstance(body, dict) and body.get("kind") == "pareto" else "solve"


RunRequest = Annotated[
    Annotated[SolveRequest, Tag("solve")] | Annotated[FrontRequest, Tag("pareto")],
    Discriminator(_kind),
]


class Run(Schema):
    id: str
    kind: RunKind
    state: RunState
    network_id: str
    network_name: str
    version: int = Field(description="The version of the network that the run solves.")
    latest_version: int = Field(description="If it is above `version`, the run is out of date.")
    name: str
    archived: bool
    changes: list[Change] = Field(description="What was changed in that version for this run.")
    changes_in_words: list[str]
    what_if_id: str | None
    experiment_id: str | None
    owner: str | None = Field(description="The account that queued it.")
    planner: str
    currency: str
    unit: str
    parent_id: str | None = Field(
        description="The run that this one goes on from, studies, or is a point of."
    )
    study: str | None = Field(description="The name of a study, or the id of a point.")
    options: Options | FrontOptions
    libraries: dict[str, str] = Field(description="The versions of the software that solved it.")
    attempts: int
    stop_requested: bool
    message: str = Field(description="Why a running search does not move, such as compiling.")
    error: str | None = Field(description="Why the run failed.")
    refused: bool = Field(description="Whether it failed because its options cannot be used.")
    seconds: float = Field(description="How much of the time limit is spent.")
    progress: Progress | None = Field(description="The latest best and bound.")
    plan: PlanHeadline | None = Field(description="The outcome, once a solve has ended.")
    front: FrontHeadline | None = Field(description="The front so far, if the run draws one.")
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


class RollQuestion(Schema):
    explanation: str = Field(description="What rolling forward will do.")
    label: str = Field(description="Names the demand to ask for, with its period and its unit.")
    help: str
    suggested: float


class Roll(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    demand: float = Field(ge=0, le=LARGEST_NUMBER, description="The demand of the new last period.")


class NetworkSummary(Schema):
    id: str
    name: str
    planner: str
    version: int
    note: str = Field(description="Where the latest version came from.")
    tables: dict[str, int] = Field(description="The number of rows in each table.")
    currency: str
    unit: str
    created_at: datetime
    archived: bool
    latest_run: Run | None = Field(
        description="The latest that has no changes and is not archived."
    )


class NetworkDetail(NetworkSummary):
    report: ValidationReport


class Naming(BaseModel):
    model_config = ConfigDict(extra="forbid")

    name: Label | None = None


class RunAmendment(Naming):
    """What is left out stays as it is."""

    archived: bool | None = None


class NetworkAmendment(RunAmendment):
    name: Annotated[Label, StringConstraints(min_length=1)] | None = None
