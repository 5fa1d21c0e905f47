"""What a plan is to be best at, for a planner with several objectives."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Objective:
    name: str
    title: str
    maximise: bool
    in_money: bool
    limit: str  # the setting, and the option of a run, that holds it at least or at most somewhere

    @property
    def sign(self) -> float:
        return 1.0 if self.maximise else -1.0


@dataclass(frozen=True)
class Aim:
    """One objective to optimise, and limits on any. All are by the objective's name."""

    objective: str
    limits: dict[str, float] = field(default_factory=dict)
    # What a unit of room under each limit adds, so that of two equal plans the undominated one wins.
    bonus: dict[str, float] = field(default_factory=dict)
