"""The commands that check and make networks."""

from pathlib import Path

from chainwright.cli.outcome import CommandError, Status
from chainwright.cli.outputs import require_writable, writing
from chainwright.cli.printing import plain, print_json, print_problems, stdout, tally
from chainwright.engine.checking import check
from chainwright.files import read_path, template_bytes, write_network
from chainwright.network.problems import InvalidNetwork
from chainwright.network.tables import Network
from chainwright.planners import get_planner


def _sizes(network: Network) -> str:
    return ", ".join(f"{name} {len(table):,}" for name, table in network.tables.items())


def check_network(path: Path, as_json: bool) -> Status:
    console = stdout()
    try:
        checked = check(*read_path(path))
    except InvalidNetwork as error:
        if as_json:
            raise
        print_problems(error.report, console)
        console.print(plain(f"{path} cannot be solved: {tally(error.report)}.", "bold red"))
        return Status.BAD_INPUT
    report, planner = checked.report, checked.planner.name
    if as_json:
        rows = {name: len(table) for name, table in checked.network.tables.items()}
        print_json({"status": "valid", "planner": planner, "rows": rows, **report.to_dict()})
    else:
        print_problems(report, console)
        remarks = f", with {tally(report)}" if report.problems else ""
        console.print(plain(f"{path} is a valid {planner} network{remarks}.", "bold green"))
        console.print(plain(f"Rows: {_sizes(checked.network)}."))
    return Status.DONE


def require_network_path(out: Path) -> None:
    if out.suffix and not out.is_dir():
        require_writable(out, (".xlsx", ".zip", ".json"))


def deliver_network(network: Network, out: Path) -> None:
    try:
        with writing(out):
            write_network(network, out)
    except ValueError as error:
        raise CommandError(str(error)) from None
    stdout().print(plain(f"Wrote {out}. Rows: {_sizes(network)}."))


def generate_network(planner: str, size: str, seed: int, out: Path) -> None:
    require_network_path(out)
    try:
        network = get_planner(planner).generate(size, seed)
    except (LookupError, ValueError) as error:
        raise CommandError(str(error)) from None
    deliver_network(network, out)


def write_template(planner: str, out: Path | None) -> None:
    try:
        content = template_bytes(planner)
    except ValueError as error:
        raise CommandError(str(error)) from None
    out = out or Path(f"{planner}.xlsx")
    require_writable(out, (".xlsx",))
    if out.exists():  # it may be a template that has been filled in
        raise CommandError(f"{out} exists already. Delete it, or give --out another name.")
    with writing(out):
        out.write_bytes(content)
    stdout().print(plain(f"Wrote {out}. Fill it in, then run: chainwright solve {out}"))
