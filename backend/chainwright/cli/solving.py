"""The `solve` command."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from chainwright.cli.outcome import Status
from chainwright.cli.printing import stderr, stdout
from chainwright.cli.progress import watching
from chainwright.cli.searching import ctrl_c_as_stop, deliver, prepare, searching
from chainwright.cli.summary import print_summary
from chainwright.engine.checking import Checked
from chainwright.engine.solving import solve
from chainwright.network.change_text import read_changes
from chainwright.network.origin import Origin
from chainwright.planners.options import parse_options
from chainwright.planners.plan import Plan


def _as_workbook(origin: Origin, checked: Checked, plan: Plan) -> bytes:
    from chainwright.analysis.handing import full_workbook  # plotly is slow to import

    return full_workbook(checked, plan, origin)


def _as_page(origin: Origin, checked: Checked, plan: Plan) -> bytes:
    from chainwright.views.report import plan_report  # plotly is slow to import

    return plan_report(checked, plan, origin).encode()


def _as_json(_: Checked, plan: Plan) -> bytes:
    return json.dumps(plan.to_dict()).encode()


def _forms(origin: Origin) -> dict[str, Callable[[Checked, Plan], bytes]]:
    workbook, page = partial(_as_workbook, origin), partial(_as_page, origin)
    return {".xlsx": workbook, ".html": page, ".json": _as_json}


def solve_network(
    path: Path,
    mapping: Path | None,
    changes: list[str],
    given: Mapping[str, object],
    out: Path | None,
    as_json: bool,
) -> Status:
    with searching():
        checked, options = prepare(path, mapping, parse_options(**given), out, changes)
    with ctrl_c_as_stop() as stop:
        with searching(), watching(stderr(), checked.as_asked(options), stop) as line:
            plan = solve(checked, options, line.watcher)
        if not as_json:
            print_summary(checked, plan, stdout())
        name = checked.network.setting("name") or path.resolve().stem
        origin = Origin(name, changes=tuple(map(str, read_changes(changes))))
        return deliver(checked, plan, _forms(origin), out, as_json)
