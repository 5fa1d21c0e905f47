"""The `sweep`, `tornado` and `race` commands. They use the service's runner on a scratch database."""

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any

from pydantic import ValidationError
from rich.console import Console
from rich.table import Table

from chainwright.analysis.designs import DESIGNS, MOST_RUNS, Design, Sweep
from chainwright.analysis.experiments import Results
from chainwright.analysis.inputs import presets
from chainwright.analysis.steps import Programme, programme
from chainwright.cli.mappings import read_checked
from chainwright.cli.outcome import CommandError, Status
from chainwright.cli.outputs import require_other, require_writable, writing
from chainwright.cli.printing import plain, print_json, print_problems, stderr, stdout
from chainwright.cli.searching import ctrl_c_as_stop, searching
from chainwright.engine.checking import Checked, check
from chainwright.engine.solving import Watcher, new_search
from chainwright.jobs.runner import LocalRunner
from chainwright.network.change_text import read_changes
from chainwright.network.changing import apply
from chainwright.planners.options import Options, parse_options
from chainwright.settings import Settings
from chainwright.store import experiments, networks
from chainwright.store.database import Database, open_database
from chainwright.views.blocks import Listing, Note
from chainwright.views.report import cell_text
from chainwright.wording import Units, counted

_POLL_SECONDS = 0.1
_MOST_JOBS = 64
_WIDEST = 10_000  # a table is never squeezed: the terminal or the pager deals with long lines


def input_named(name: str, where: Sequence[str] = ()) -> dict[str, Any]:
    table, dot, column = name.partition(".")
    if not dot:
        raise CommandError(f"Write “{name}” as TABLE.COLUMN, such as demand.quantity.")
    chosen: dict[str, list[str]] = {}
    for clause in where:
        key, equals, label = clause.partition("=")
        if not equals:
            raise CommandError(f"--where takes KEY=NAME, such as site=North, and not “{clause}”.")
        chosen.setdefault(key, []).append(label)
    return {"table": table, "column": column, "where": chosen}


def entrant_named(name: str) -> dict[str, str]:
    method, _, backend = name.partition(":")
    return {"method": method, "backend": backend or "highs"}


def _values(text: str) -> list[float]:
    try:
        if ":" not in text:
            return [float(part) for part in text.split(",")]
        first, last, step = map(float, text.split(":"))
        count = 1 + math.floor(abs((last - first) / step) + 1e-9)
    except (ValueError, ArithmeticError):
        raise CommandError(
            f"--values takes a list such as 1,2,5 or a range such as -20:20:10, and not “{text}”."
        ) from None
    if count > MOST_RUNS:
        raise CommandError(f"--values makes {count:,} runs, and a sweep has at most {MOST_RUNS}.")
    return [round(first + n * math.copysign(step, last - first), 10) for n in range(count)]


def sweep_design(
    name: str | None, values: str | None, absolute: bool, where: Sequence[str]
) -> dict[str, Any]:
    if absolute and values is None:
        raise CommandError("--absolute needs --values.")
    return {
        "kind": "sweep",
        "input": input_named(name or "demand.quantity", where),
        "values": _values("-20:20:10" if values is None else values),
        "mode": "absolute" if absolute else "percent",
    }


def _parsed(design: Mapping[str, Any], flags: Mapping[str, Any]) -> Design:
    options = parse_options(**{k: v for k, v in flags.items() if k in Options.model_fields})
    changes = read_changes(flags["changes"] or [])
    try:
        return DESIGNS.validate_python({**design, "options": options, "changes": changes})
    except ValidationError as error:
        fault = error.errors()[0]
        name = f"{fault['loc'][-1]}: " if fault["type"] != "design" else ""
        raise CommandError(f"{name}{fault['msg']}.") from None


def _with_usual_measures(checked: Checked, design: Design) -> Design:
    """A sweep that is one of the presets is read as the dashboard reads that."""
    for usual in (preset.design for preset in presets(checked)):
        if isinstance(design, Sweep) and isinstance(usual, Sweep) and design.input == usual.input:
            return design.model_copy(update={"measures": usual.measures})
    return design


def _follow(database: Database, experiment_id: str, stop: Event) -> None:
    told: set[str] = set()
    while True:
        if stop.is_set():
            experiments.request_stop(database, experiment_id)
        runs = experiments.runs_of(database, experiment_id)
        for run in runs:
            if run.ended and run.id not in told:
                told.add(run.id)
                if run.started_at:
                    said = run.error or (run.headline or {})["summary"]
                    stderr().print(plain(f"{len(told)}/{len(runs)}  {run.name}: {said}", "dim"))
        if len(told) == len(runs):
            return
        time.sleep(_POLL_SECONDS)


def _solve_all(
    name: str, read: Checked, base: Checked, made: Programme, jobs: int, stop: Event
) -> Results:
    """`base` is the network that was `read`, after the design's changes."""
    with TemporaryDirectory(prefix="chainwright-") as folder:
        # Not from the environment, which may name the database of a real service.
        settings = Settings.model_construct(data=Path(folder), slots=jobs, precompile=False)
        with closing(open_database(settings)) as database:
            experiment = experiments.add(database, networks.add(database, name, read), made)
            with LocalRunner(database, settings):
                _follow(database, experiment.id, stop)
            return experiments.results(database, experiment, base)


def _print_listing(listing: Listing, units: Units) -> None:
    table = Table(box=None, padding=(0, 1), header_style="dim")
    for column in listing.columns:
        table.add_column(
            plain(column.label), justify="left" if column.format == "text" else "right"
        )
    for row in listing.rows:
        table.add_row(*(plain(cell_text(row.get(c.key), c.format, units)) for c in listing.columns))
    Console(highlight=False, width=_WIDEST).print(table)


def _print(results: Results, console: Console) -> None:
    console.print(plain(results.summary, "bold"))
    for listing in reversed(results.listings):
        if listing.rows:
            console.print()
            console.print(plain(listing.title, "bold"))
            _print_listing(listing, results.checked.lookup.units)
    for note in (block for block in results.blocks if isinstance(block, Note)):
        console.print()
        console.print(plain(note.text))


def _status(results: Results) -> Status:
    outcomes = results.outcomes
    if any(outcome.state == "failed" for outcome in outcomes):
        return Status.FAILED
    if any(outcome.objective is not None for outcome in outcomes):
        return Status.DONE
    return Status.INFEASIBLE if all(o.impossible for o in outcomes) else Status.NO_PLAN


def conduct(
    given: Mapping[str, Any],
    flags: Mapping[str, Any],
    path: Path,
    mapping: Path | None,
    out: Path | None,
) -> Status:
    """`given` is a design but for its options and changes, which are among the `flags`."""
    if out:
        require_writable(out, (".html", ".xlsx", ".csv", ".json"))
        require_other(out, "--out", path, mapping)
    if flags["jobs"] is not None and not 1 <= flags["jobs"] <= _MOST_JOBS:
        raise CommandError(f"--jobs must be from 1 to {_MOST_JOBS}.")
    with searching():
        design = _parsed(given, flags)
        read = read_checked(path, mapping)
        checked = check(apply(read.network, design.changes)) if design.changes else read
        print_problems(checked.report, stderr())
        made = programme(checked, _with_usual_measures(checked, design))
    cores = new_search(checked, Options(), Watcher()).threads  # all that a lone run would take
    jobs = flags["jobs"] or max(1, cores // (made.design.options.threads or 1))
    jobs = min(jobs, len(made.steps))
    with ctrl_c_as_stop() as stop:
        runs = counted(len(made.steps), "run")
        stderr().print(plain(f"{made.name}: {runs}, {jobs} at a time. Ctrl-C keeps what is done."))
        with searching():
            name = checked.network.setting("name") or path.name
            results = _solve_all(name, read, checked, made, jobs, stop)
        if flags["as_json"]:
            print_json(results.to_dict())
        else:
            _print(results, stdout())
        if out:
            with writing(out):
                out.write_bytes(results.file(out.suffix[1:].lower()))
            stderr().print(plain(f"Wrote {out}."))
    return _status(results)
