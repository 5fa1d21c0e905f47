"""The `roll` command."""

from pathlib import Path

from chainwright.cli.mappings import read_checked
from chainwright.cli.networks import deliver_network, require_network_path
from chainwright.cli.outcome import CommandError
from chainwright.cli.outputs import require_other
from chainwright.cli.plan_files import read_plan
from chainwright.cli.printing import print_problems, stderr, stdout
from chainwright.engine.checking import Checked, check
from chainwright.network.fields import LARGEST_NUMBER
from chainwright.planners.plan import Plan


def _read_plan(path: Path, checked: Checked) -> Plan:
    plan = read_plan(path, checked)
    if not plan.found:
        raise CommandError(f"{path} holds no plan to roll forward: it is {plan.status}.")
    return plan


def roll_network(
    path: Path, mapping: Path | None, plan_path: Path, demand: float, out: Path
) -> None:
    if not 0 <= demand <= LARGEST_NUMBER:
        raise CommandError(f"--demand must be from 0 to {LARGEST_NUMBER:,.0f}.")
    require_network_path(out)
    require_other(out, "--out", path, plan_path, mapping)
    checked = read_checked(path, mapping)
    if (rolling := checked.planner.rolling) is None:
        raise CommandError(f"A {checked.planner.name} plan cannot be rolled forward.")
    shown = checked.shown(_read_plan(plan_path, checked))
    name = checked.network.setting("name") or path.resolve().stem
    rolled = check(rolling.next_network(shown, demand, name))
    print_problems(rolled.report, stderr())
    deliver_network(rolled.network, out, stdout())
