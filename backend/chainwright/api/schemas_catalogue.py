"""The documents of the API about what Chainwright offers: planners, the format and samples."""

import math

from pydantic import Field, field_validator

from chainwright.api.schemas import Schema


class Offer(Schema):
    name: str
    title: str
    help: str


class Method(Offer):
    options: list[str] = Field(description="Those it reads beyond the limits, seed and threads.")


class Objective(Schema):
    name: str
    title: str
    maximise: bool
    in_money: bool
    limit: str = Field(description="The option of a run that sets its least or its most.")


class Planner(Schema):
    name: str
    title: str
    question: str
    objective: str = Field(description="What the objective is called.")
    maximise: bool
    methods: list[Method]
    objectives: list[Objective] = Field(
        description="Empty unless there are several to choose from."
    )
    front_methods: list[Offer]
    studies: list[Offer]
    demand_unit: str = Field(description="What demand is counted in, if not the network's unit.")
    rolls_forward: bool = Field(description="Whether a plan can become next period's network.")


class FormatField(Schema):
    """One column of a table, or one setting."""

    column: str
    type: str = Field(description="name, text, choice, number, whole, period or date.")
    key: str = Field(description="`required`, `optional` (a blank means all), or empty.")
    refers_to: str = Field(description="The table that defines the names in this column.")
    unit: str
    default: float | str | None
    minimum: float
    maximum: float
    choices: list[str]
    planners: list[str]
    synonyms: list[str]
    help: str

    @field_validator("default")
    @classmethod
    def _name_infinity(cls, value: float | str | None) -> float | str | None:
        return "no limit" if value == math.inf else value


class FormatTable(Schema):
    name: str
    help: str
    planners: list[str]
    required_by: list[str]
    synonyms: list[str]
    fields: list[FormatField]


class Sample(Schema):
    name: str
    title: str
    planner: str
    description: str
