"""What a planner must provide. The rest of the product works from this alone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from chainwright.network.lookup import Lookup
from chainwright.network.tables import Network
from chainwright.optimize.search import Search, Tables
from chainwright.planners.aims import Aim, Objective
from chainwright.planners.audit import Audit
from chainwright.planners.options import AIMS, InvalidOptions, Options
from chainwright.planners.plan import Plan
from chainwright.planners.rolling import Rolling
from chainwright.planners.shortfalls import Obstacle
from chainwright.wording import Units, number

if TYPE_CHECKING:
    from chainwright.optimize.model import Model
    from chainwright.planners.easing import Easing
    from chainwright.views.blocks import Block

Data = TypeVar("Data")


@dataclass(frozen=True)
class Method:
    """A way to solve. The planner's module of this name has `solve(data, search, options)`."""

    name: str
    title: str
    help: str
    options: tuple[str, ...] = ()  # those that it reads beyond the limits, seed and threads


@dataclass(frozen=True)
class FrontMethod:
    """A way to draw a Pareto front: the epsilon-constraint grid, with each cell solved by a method."""

    name: str
    title: str
    help: str
    solves_by: str
    lexicographic: bool = True  # whether the payoff table breaks its ties
    looks_closer: bool = False  # whether a grid that gave few points is followed by a closer one


AUTO = Method("auto", "Automatic", "The fastest way to a good plan and a proven bound.")
MIP = Method("mip", "Plain MIP", "The whole model, handed to an OR-Tools solver.", ("backend",))


@dataclass(frozen=True)
class Shown(Generic[Data]):
    """A plan, with all that its views may need."""

    lookup: Lookup
    data: Data
    plan: Plan


@dataclass(frozen=True)
class Study:
    """An analysis of a plan that takes solves of its own, and so is made on request.

    The planner's module of this name has `compute(shown, search)`, which returns a JSON object,
    and `show(shown, result)`, which returns blocks.
    """

    name: str
    title: str
    help: str


@dataclass(frozen=True)
class Planner(Generic[Data]):
    name: str
    title: str
    question: str
    objective: str  # what the objective is called on screen
    maximise: bool
    methods: tuple[Method, ...]
    sizes: tuple[str, ...]  # examples of what `generate` takes, the smallest first
    load: Callable[[Lookup], Data]
    # Quick proofs that no plan exists, each of which names the cause.
    obstacles: Callable[[Data], list[Obstacle]]
    evaluate: Callable[[Data, Tables], Audit]
    # The decision in a few words: "Contract 4 of 10 farms."
    decision: Callable[[Data, Tables], str]
    # Makes a network of a size and a seed. Raises ValueError for a size that it does not know.
    generate: Callable[[str, int], Network]
    # Sizes and methods whose solves, between them, call every kernel.
    rehearsals: tuple[tuple[str, str], ...] = ()
    studies: tuple[Study, ...] = ()
    demand_unit: str = ""  # what demand is counted in, if not in the network's unit
    rolling: Rolling[Data] | None = None
    in_money: bool = True  # whether the objective is
    # For a planner with several objectives, the default first. Its data hold an `aim`.
    objectives: tuple[Objective, ...] = ()
    aimed: Callable[[Data, Aim], Data] | None = None
    front_methods: tuple[FrontMethod, ...] = ()

    def amount(self, value: float, units: Units) -> str:
        """A value of the objective, as it is written."""
        return units.money(value) if self.in_money else number(value)

    @property
    def rolls_forward(self) -> bool:
        return self.rolling is not None

    def module(self, name: str) -> Any:
        """Methods and figures load on first use: numba and plotly are slow to import."""
        return import_module(f"chainwright.planners.{self.name}.{name}")

    def check_options(self, options: Options) -> None:
        if not self.objectives and (
            given := options.model_dump(include=set(AIMS), exclude_none=True)
        ):
            raise InvalidOptions(
                f"The {self.name} planner has one objective, so {min(given)} does not apply."
            )
        names = [method.name for method in self.methods]
        if options.method not in names:
            raise InvalidOptions(
                f"The {self.name} planner has no method “{options.method}”. "
                f"Choose from: {', '.join(names)}."
            )

    def solve(self, data: Data, search: Search, options: Options) -> None:
        self.module(options.method).solve(data, search, options)

    def whole_model(self, data: Data, search: Search) -> "Model":
        """What `mip` solves."""
        return self.module("mip").build(data, search)

    def axes(self, data: Data) -> dict[str, Sequence[str]]:
        """The labels along each axis that the model's rows and columns name."""
        return self.module("mip").axes(data)

    def easing(self, data: Data, lookup: Lookup) -> "Easing":
        """The limits that could give, where no plan keeps them all."""
        return self.module("easing").easing(data, lookup)

    def compute_study(self, name: str, shown: Shown[Data], search: Search) -> dict[str, Any]:
        return self.module(name).compute(shown, search)

    def show_study(self, name: str, shown: Shown[Data], result: dict[str, Any]) -> list["Block"]:
        return self.module(name).show(shown, result)
