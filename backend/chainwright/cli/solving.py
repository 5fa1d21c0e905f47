"""The `solve` command."""

import json
from collections.abc import Mapping
from pathlib import Path

from chainwright.cli.outcome import Status
from chainwright.cli.printing import stderr, stdout
from chainwright.cli.progress import watching
from chainwright.cli.searching import ctrl_c_as_stop, deliver, prepare, searching
from chainwright.cli.summary import print_summary
from chainwright.engine.checking import Checked
from chainwright.engine.solving import solve
from chainwright.files import plan_workbook
from chainwright.planners.options import parse_options
from chainwright.planners.plan import Plan


def _as_workbook(checked: Checked, plan: Plan) -> bytes:
    return plan_workbook(plan.to_dict(), checked.lookup, checked.planner.objectives)


def _as_page(checked: Checked, plan: Plan) -> bytes:
    from chainwright.views.report import plan_report  # plotly is slow to import

    return plan_report(checked, plan).encode()


def _as_json(_: Checked, plan: Plan) -> bytes:
    return json.dumps(plan.to_dict()).encode()


_FORMS = {".xlsx": _as_workbook, ".html": _as_page, ".json": _as_json}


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
        return deliver(checked, plan, _FORMS, out, as_json)
