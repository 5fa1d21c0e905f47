"""The options of a run, the same in Python, on the command line and over REST."""

from typing import Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from chainwright.optimize.program import Backend


class InvalidOptions(ValueError):  # noqa: N818
    """An option has a value that cannot be used."""


AIMS = ("objective", "min_npv", "max_environment", "min_social")


class RunOptions(BaseModel):
    """What a single solve and a front have in common."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    method: str = Field("auto", max_length=40, description="One of the planner's methods.")
    time_limit: float = Field(
        60, gt=0, le=604_800, description="Wall-clock seconds for the whole solve."
    )
    gap: float = Field(
        1e-4, ge=0, le=1, description="Stop once the plan is proven this close to the best."
    )
    seed: int = Field(0, ge=0, lt=2**31, description="Seeds every random choice.")
    threads: int | None = Field(
        None, ge=1, le=256, description="The cores to use. All of them if left out."
    )
    backend: Backend = Field("highs", description="The OR-Tools solver behind `mip`.")
    min_npv: float | None = Field(
        None, ge=-1e15, le=1e15, description="Sustainable: the least net present value."
    )
    max_environment: float | None = Field(
        None, ge=-1e15, le=1e15, description="Sustainable: the most environmental impact."
    )
    min_social: float | None = Field(
        None, ge=-1e15, le=1e15, description="Sustainable: the least social benefit."
    )


class FrontOptions(RunOptions):
    time_limit: float = Field(
        300, gt=0, le=604_800, description="Wall-clock seconds for the whole front."
    )
    grid: int = Field(10, ge=2, le=100, description="The levels of each objective but the first.")


class Options(RunOptions):
    objective: Literal["npv", "environment", "social"] | None = Field(
        None, description="Sustainable: what to optimise; npv if left out."
    )
    iterations: int | None = Field(
        None, ge=1, lt=2**31, description="The most iterations of an iterative method."
    )
    form: Literal["compact", "split"] = Field(
        "compact", description="Sourcing `mip`: one set of contracts, or a copy for each scenario."
    )
    clusters: int | None = Field(
        None, ge=1, lt=2**31, description="Sourcing `lagrangian`: the number of scenario clusters."
    )


Parsed = TypeVar("Parsed", bound=RunOptions)


def parse_options(**given: object) -> Options:
    """Options from keywords, where None means the default."""
    return _parse(Options, given)


def parse_front_options(**given: object) -> FrontOptions:
    return _parse(FrontOptions, given)


def _parse(shape: type[Parsed], given: dict[str, object]) -> Parsed:
    try:
        return shape.model_validate({k: v for k, v in given.items() if v is not None})
    except ValidationError as error:
        faults = (f"{fault['loc'][0]}: {fault['msg']}." for fault in error.errors())
        raise InvalidOptions(" ".join(faults)) from None
