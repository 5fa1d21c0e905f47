"""Turns a design into the runs that it takes, and refuses it if any of them could not be solved."""

from dataclasses import dataclass, field

from chainwright.analysis.designs import Design, Input, Race, Sweep, Tornado, signed
from chainwright.analysis.inputs import entrants, main_inputs
from chainwright.engine.checking import Checked, check
from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.network.problems import InvalidNetwork
from chainwright.planners.options import InvalidOptions, Options
from chainwright.wording import counted, listing


@dataclass(frozen=True)
class Step:
    name: str
    changes: list[Change]  # those of the design too
    options: Options


@dataclass(frozen=True)
class Programme:
    """A design with nothing left open, and its runs."""

    name: str
    design: Design
    steps: list[Step]
    notes: list[str] = field(default_factory=list)


def _require_read(base: Checked, varied: Input, options: Options) -> None:
    if base.planner.name not in varied.field.planners:
        raise InvalidOptions(
            f"The {base.planner.name} planner does not read {varied.table}.{varied.column}, "
            "so varying it would change nothing."
        )
    if varied.table == "settings" and getattr(options, varied.column, None) is not None:
        raise InvalidOptions(
            f"The option {varied.column} would override the setting that is varied. Leave it out."
        )


def _step(base: Checked, design: Design, name: str, change: Change) -> Step:
    try:
        check(apply(base.network, [change]))
    except InvalidNetwork as refused:
        error = refused.report.errors[0]
        cause = str(error).removeprefix(f"Change 1 ({change}): ")
        raise InvalidOptions(f"The step “{name}” does not fit. {cause}") from None
    return Step(name, [*design.changes, change], design.options)


def _scaled(base: Checked, design: Design, varied: Input, percent: float) -> Step:
    if not percent:
        return Step(f"{varied} as it is", design.changes, design.options)
    change = varied.change("multiply", round(1 + percent / 100, 12))
    return _step(base, design, f"{varied} {signed(percent)}%", change)


def _sweep(base: Checked, design: Sweep) -> Programme:
    varied = design.input
    _require_read(base, varied, design.options)
    if design.measures == "paper" and base.planner.name != "livestock":
        raise InvalidOptions("Only a livestock network has the paper's five measures.")
    steps = [
        _scaled(base, design, varied, value)
        if design.mode == "percent"
        else _step(base, design, f"{varied} = {design.label(value)}", varied.change("set", value))
        for value in design.values
    ]
    name = f"{varied} from {design.label(design.values[0])} to {design.label(design.values[-1])}"
    return Programme(name, design, steps)


def _tornado(base: Checked, design: Tornado) -> Programme:
    """The base comes first, and then the low and the high end of each input."""
    steps, kept, notes = [Step("As it is", design.changes, design.options)], [], []
    for varied in design.inputs or main_inputs(base):
        if varied in kept:
            continue
        _require_read(base, varied, design.options)
        try:
            steps += [_scaled(base, design, varied, side * design.percent) for side in (-1, 1)]
            kept.append(varied)
        except InvalidOptions as misfit:
            if design.inputs:
                raise
            notes.append(f"{varied} was left out. {misfit}")
    if not kept:
        raise InvalidOptions(" ".join(["The network has no input to vary.", *notes]))
    name = f"Tornado of {counted(len(kept), 'input')} at ±{design.percent:g}%"
    return Programme(name, design.model_copy(update={"inputs": kept}), steps, notes)


def _race(base: Checked, design: Race) -> Programme:
    titles, steps = entrants(base.planner), []
    chosen = design.entrants or list(titles)
    for entrant in chosen:
        options = design.options.model_copy(update=entrant.model_dump())
        base.planner.check_options(options)
        if entrant not in titles:
            raise InvalidOptions(
                f"Only mip has a choice of back end, and {entrant.method} has not."
            )
        steps.append(Step(titles[entrant], design.changes, options))
    names = listing([step.name for step in steps]) if len(steps) < 3 else f"{len(steps)} methods"
    return Programme(f"Race of {names}", design.model_copy(update={"entrants": chosen}), steps)


def programme(base: Checked, design: Design) -> Programme:
    """`base` is the network after the design's changes. Raises InvalidOptions."""
    # With one core each, two workers do twice the work, and no method is favoured.
    options = design.options.model_copy(update={"threads": design.options.threads or 1})
    design = design.model_copy(update={"options": options})
    base.planner.check_options(options)
    if isinstance(design, Sweep):
        return _sweep(base, design)
    return _tornado(base, design) if isinstance(design, Tornado) else _race(base, design)
