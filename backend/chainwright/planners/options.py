"""The options of a run, the same in Python, on the command line and over REST."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from chainwright.optimize.program import Backend


class InvalidOptions(ValueError):  # noqa: N818
    """An option has a value that cannot be used."""


class Options(BaseModel):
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
    iterations: int | None = Field(
        None, ge=1, lt=2**31, description="The most iterations of an iterative method."
    )
    backend: Backend = Field("highs", description="The OR-Tools solver behind `mip`.")
    form: Literal["compact", "split"] = Field(
        "compact", description="Sourcing `mip`: one set of contracts, or a copy for each scenario."
    )
    clusters: int | None = Field(
        None, ge=1, lt=2**31, description="Sourcing `lagrangian`: the number of scenario clusters."
    )


def parse_options(**given: object) -> Options:
    """Options from keywords, where None means the default."""
    try:
        return Options.model_validate({k: v for k, v in given.items() if v is not None})
    except ValidationError as error:
        faults = (f"{fault['loc'][0]}: {fault['msg']}." for fault in error.errors())
        raise InvalidOptions(" ".join(faults)) from None
