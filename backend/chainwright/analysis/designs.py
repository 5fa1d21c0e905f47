"""What an experiment varies, and how: the same over REST, on the command line and when stored."""

from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    model_validator,
)
from pydantic_core import PydanticCustomError

from chainwright.network.changes import Amount, Change, Label, subject
from chainwright.network.fields import TABLES
from chainwright.network.fields import Field as FormatField
from chainwright.optimize.program import Backend
from chainwright.planners.options import Options

MOST_RUNS = 61


def _fault(message: str) -> PydanticCustomError:
    return PydanticCustomError("design", "{message}", {"message": message.removesuffix(".")})


def _within_the_cap(runs: int) -> None:
    if runs > MOST_RUNS:
        raise _fault(f"That would take {runs} runs, and an experiment has at most {MOST_RUNS}")


def signed(value: float) -> str:
    return f"{value:+,.6g}".replace("-", "−")


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Input(_Strict):
    """A numeric column or setting, or the part of a column that `where` chooses."""

    table: Label = Field(description="A table of the format, or `settings`.")
    column: Label
    where: dict[Label, list[Label | int]] = Field(
        default_factory=dict, description="As in a change."
    )

    @model_validator(mode="after")
    def _is_a_number(self) -> Self:
        known = TABLES[self.table].fields if self.table in TABLES else {}
        if self.column in known and not known[self.column].numeric:
            raise _fault(f"{self.column} is not a number, so it cannot be varied")
        try:
            self.change("multiply", 1)
        except ValidationError as error:
            raise _fault(error.errors()[0]["msg"]) from None
        return self

    @property
    def field(self) -> FormatField:
        return TABLES[self.table].fields[self.column]

    def change(self, action: Literal["multiply", "set"], value: float) -> Change:
        return Change(action=action, value=value, **self.model_dump())

    def __str__(self) -> str:
        """“Demand at North”, or “Farm capacity”."""
        where, owner = dict(self.where), self.table
        if self.table == "sites" and len(where.get("kind", ())) == 1:
            owner = str(where.pop("kind")[0])
        said = str(Change(action="set", table=self.table, column=self.column, where=where))
        return subject(owner, self.column) + said.partition(" set to blank")[2]


class _Design(_Strict):
    changes: list[Change] = Field(
        default_factory=list, max_length=1000, description="Made first, in every run."
    )
    options: Options = Field(
        default_factory=Options, description="For each run. `threads` is 1 if left out."
    )


class Sweep(_Design):
    """One input at several values."""

    kind: Literal["sweep"]
    input: Input
    mode: Literal["percent", "absolute"] = Field(
        "percent", description="Whether a value is a change in percent, or the new value itself."
    )
    values: Annotated[list[Amount], AfterValidator(lambda values: sorted(set(values)))]
    measures: Literal["costs", "paper"] = Field(
        "costs", description="Livestock: `paper` draws the five measures of the paper's study."
    )

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if len(self.values) < 2:
            raise _fault("A sweep needs at least two different values")
        _within_the_cap(len(self.values))
        if self.mode == "percent" and self.values[0] < -100:
            raise _fault("A change cannot be below −100%")
        whole = self.mode == "absolute" and self.input.field.type == "whole"
        if whole and any(value % 1 for value in self.values):
            raise _fault(f"{self.input.column} takes whole numbers only")
        return self

    def label(self, value: float) -> str:
        if self.mode == "absolute":
            return f"{value:,.10g}"
        return f"{signed(value)}%" if value else "0%"


class Tornado(_Design):
    """Several inputs, each lowered and raised by the same share."""

    kind: Literal["tornado"]
    inputs: list[Input] = Field(
        default_factory=list, description="The network's main inputs if left out."
    )
    percent: float = Field(10, gt=0, le=100)

    @model_validator(mode="after")
    def _is_not_too_large(self) -> Self:
        _within_the_cap(1 + 2 * len(self.inputs))
        return self


class Entrant(_Strict):
    method: str = Field(max_length=40)
    backend: Backend = "highs"


class Race(_Design):
    """Several methods under the same limits."""

    kind: Literal["race"]
    entrants: list[Entrant] = Field(
        default_factory=list, description="Every method, and `mip` on both back ends, if left out."
    )

    @model_validator(mode="after")
    def _has_rivals(self) -> Self:
        if len(set(self.entrants)) < len(self.entrants) or len(self.entrants) == 1:
            raise _fault("A race needs at least two methods, each named once")
        _within_the_cap(len(self.entrants))
        return self


Design = Annotated[Sweep | Tornado | Race, Field(discriminator="kind")]
DESIGNS: TypeAdapter[Design] = TypeAdapter(Design)
