"""The `solve` command."""

import json
import re
import signal
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from threading import Event

from chainwright.cli.outcome import CommandError, Status
from chainwright.cli.outputs import require_writable, writing
from chainwright.cli.printing import plain, print_json, print_problems, stderr, stdout
from chainwright.cli.progress import watching
from chainwright.cli.summary import print_summary
from chainwright.engine.checking import Checked, check
from chainwright.engine.solving import solve
from chainwright.files import plan_workbook, read_path
from chainwright.planners.options import InvalidOptions, Options, parse_options
from chainwright.planners.plan import Plan

_STATUS = {"infeasible": Status.INFEASIBLE, "no_plan": Status.NO_PLAN}


def _as_workbook(checked: Checked, plan: Plan) -> bytes:
    return plan_workbook(plan.to_dict(), checked.lookup)


def _as_page(checked: Checked, plan: Plan) -> bytes:
    from chainwright.views.report import plan_report  # plotly is slow to import

    return plan_report(checked, plan).encode()


def _as_json(_: Checked, plan: Plan) -> bytes:
    return json.dumps(plan.to_dict()).encode()


_FORMS = {".xlsx": _as_workbook, ".html": _as_page, ".json": _as_json}


@contextmanager
def _ctrl_c_as_stop() -> Iterator[Event]:
    """However often it is pressed, the plan is still evaluated, printed and written."""
    stop = Event()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


def _in_flags(error: InvalidOptions) -> CommandError:
    """The error, with each option named as its flag."""
    names = rf"\b({'|'.join(Options.model_fields)}):"
    return CommandError(re.sub(names, lambda name: f"--{name[1].replace('_', '-')}:", str(error)))


def _prepared(path: Path, given: Mapping[str, object]) -> tuple[Checked, Options]:
    began = time.monotonic()
    options = parse_options(**given)
    checked = check(*read_path(path))
    checked.planner.check_options(options)
    # The limit covers the reading too, though a slow disk may not take all of it.
    left = max(options.time_limit - (time.monotonic() - began), options.time_limit / 2)
    return checked, options.model_copy(update={"time_limit": left})


def _deliver(checked: Checked, plan: Plan, out: Path | None, as_json: bool) -> Status:
    if as_json:
        print_json(plan.to_dict())
    else:
        print_summary(checked, plan, stdout())
    console = stderr() if as_json else stdout()
    if out:
        try:
            with writing(out):
                out.write_bytes(_FORMS[out.suffix.lower()](checked, plan))
        except CommandError as error:  # the plan is the one document, and is printed already
            stderr().print(plain(f"error: {error}", "bold red"))
            return error.status
        console.print(plain(f"Wrote {out}."))
    elif plan.found and not as_json:
        console.print(plain("For the whole plan, add --out plan.xlsx or --out plan.html.", "dim"))
    return _STATUS.get(plan.status, Status.DONE)


def solve_network(
    path: Path, given: Mapping[str, object], out: Path | None, as_json: bool
) -> Status:
    if out:
        require_writable(out, _FORMS)
        if out.resolve() == path.resolve():
            raise CommandError(f"{out} is the network itself. Give --out another name.")
    try:
        checked, options = _prepared(path, given)
    except InvalidOptions as error:
        raise _in_flags(error) from None
    print_problems(checked.report, stderr())
    with _ctrl_c_as_stop() as stop:
        try:
            units = checked.lookup.units
            with redirect_stdout(sys.stderr), watching(stderr(), units, stop) as watcher:
                plan = solve(checked, options, watcher)
        except InvalidOptions as error:
            raise _in_flags(error) from None
        except (RuntimeError, MemoryError) as error:  # a solver crashed, or memory ran out
            raise CommandError(str(error) or "Memory ran out.", Status.FAILED) from None
        return _deliver(checked, plan, out, as_json)
