"""The `pareto` command."""

import json
from collections.abc import Mapping
from pathlib import Path

from rich.console import Console
from rich.padding import Padding
from rich.table import Table

from chainwright.cli.outcome import Status
from chainwright.cli.printing import plain, stderr, stdout
from chainwright.cli.progress import watching
from chainwright.cli.searching import ctrl_c_as_stop, deliver, prepare, searching
from chainwright.cli.summary import print_verdict
from chainwright.engine.checking import Checked
from chainwright.engine.fronts import pareto
from chainwright.files import front_workbook
from chainwright.planners.front import Front
from chainwright.planners.options import parse_front_options
from chainwright.views.fronts import ShownFront, metric_facts, shown_front
from chainwright.wording import percent


def _as_workbook(checked: Checked, front: Front) -> bytes:
    return front_workbook(front.to_dict(), checked.lookup, checked.planner.objectives)


def _as_page(checked: Checked, front: Front) -> bytes:
    from chainwright.views.report import front_report  # plotly is slow to import

    return front_report(checked, front).encode()


_FORMS = {
    ".xlsx": _as_workbook,
    ".html": _as_page,
    ".json": lambda _, front: json.dumps(front.to_dict()).encode(),
}


def _table(shown: ShownFront) -> Padding:
    table = Table(box=None, padding=(0, 1), header_style="dim")
    for title in ("Plan", *(objective.title for objective in shown.objectives), "Gap"):
        table.add_column(plain(title), justify="right")
    for point in shown.points:
        gap = "–" if point.gap is None else percent(point.gap)
        cells = (f"{'* ' * point.balanced}{point.number}", *shown.amounts(point), gap)
        table.add_row(*map(plain, cells), style="bold" if point.balanced else "")
    return Padding(table, (1, 0, 1, 1), expand=False)


def _print_front(checked: Checked, front: Front, console: Console) -> None:
    print_verdict(front, console)
    if not front.found:
        return
    shown = shown_front(checked.planner.objectives, checked.lookup.units, front.to_dict())
    console.print(_table(shown))
    console.print(plain(f"* {shown.suggestion()}"))
    metrics = ", ".join(f"{fact.label} {fact.value}" for fact in metric_facts(front.metrics))
    console.print(plain(f"{metrics}.", "dim"))
    status = f"Status {front.status}, by {front.method} in {front.seconds:.2f} s."
    console.print(plain(status, "dim"))


def draw_front(
    path: Path,
    mapping: Path | None,
    changes: list[str],
    given: Mapping[str, object],
    out: Path | None,
    as_json: bool,
) -> Status:
    with searching():
        checked, options = prepare(path, mapping, parse_front_options(**given), out, changes)
    with ctrl_c_as_stop() as stop:
        with searching(), watching(stderr(), checked, stop) as line:
            front = pareto(checked, options, line.front_watcher, line.on_front)
        if not as_json:
            _print_front(checked, front, stdout())
        return deliver(checked, front, _FORMS, out, as_json)
