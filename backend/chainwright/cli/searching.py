"""What `solve` and `pareto` share: reading, Ctrl-C, errors, and handing over the result."""

import re
import signal
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from threading import Event
from typing import TypeVar

from chainwright.cli.changes import read_changed
from chainwright.cli.outcome import CommandError, Status
from chainwright.cli.outputs import require_other, require_writable, writing
from chainwright.cli.printing import plain, print_json, print_problems, stderr, stdout
from chainwright.engine.checking import Checked
from chainwright.planners.front import Front
from chainwright.planners.options import AIMS, FrontOptions, InvalidOptions, Options, Parsed
from chainwright.planners.plan import Plan

Result = TypeVar("Result", Plan, Front)

_STATUS = {"infeasible": Status.INFEASIBLE, "no_plan": Status.NO_PLAN}
# An option is named before a colon. A limit cannot be taken for a word, so it may stand anywhere.
_OPTION = re.compile(
    rf"\b(?:{'|'.join(Options.model_fields | FrontOptions.model_fields)})(?=:| does not apply)"
    rf"|\b(?:{'|'.join(name for name in AIMS if '_' in name)})\b"
)


@contextmanager
def searching() -> Iterator[None]:
    """Keeps standard output clean, and turns what can go wrong into one message."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except InvalidOptions as error:
        in_flags = _OPTION.sub(lambda name: f"--{name[0].replace('_', '-')}", str(error))
        raise CommandError(in_flags) from None
    except (RuntimeError, MemoryError) as error:  # a solver crashed, or memory ran out
        raise CommandError(str(error) or "Memory ran out.", Status.FAILED) from None


@contextmanager
def ctrl_c_as_stop() -> Iterator[Event]:
    """However often it is pressed, the result is still evaluated, printed and written."""
    stop = Event()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


def prepare(
    path: Path, mapping: Path | None, options: Parsed, out: Path | None, changes: Sequence[str] = ()
) -> tuple[Checked, Parsed]:
    """The network, and the options with the time that reading it has left."""
    if out:
        require_writable(out, (".xlsx", ".html", ".json"))
        if out.resolve() == path.resolve():
            raise CommandError(f"{out} is the network itself. Give --out another name.")
        require_other(out, "--out", mapping)
    began = time.monotonic()
    checked = read_changed(path, mapping, changes)
    print_problems(checked.report, stderr())
    # A slow disk may not take all of the limit.
    left = max(options.time_limit - (time.monotonic() - began), options.time_limit / 2)
    return checked, options.model_copy(update={"time_limit": left})


def deliver(
    checked: Checked,
    result: Result,
    forms: Mapping[str, Callable[[Checked, Result], bytes]],
    out: Path | None,
    as_json: bool,
) -> Status:
    """`forms` make the content of `out`, by its ending."""
    if as_json:
        print_json(result.to_dict())
    console = stderr() if as_json else stdout()
    if out:
        try:
            with writing(out):
                out.write_bytes(forms[out.suffix.lower()](checked, result))
        except CommandError as error:  # the result is the one document, and is printed already
            stderr().print(plain(f"error: {error}", "bold red"))
            return error.status
        console.print(plain(f"Wrote {out}."))
    elif result.found and not as_json:
        noun = type(result).__name__.lower()
        hint = f"For the whole {noun}, add --out {noun}.xlsx or --out {noun}.html."
        console.print(plain(hint, "dim"))
    return _STATUS.get(result.status, Status.DONE)
