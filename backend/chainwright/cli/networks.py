"""The commands that check and make networks."""

from pathlib import Path

from rich.console import Console

from chainwright.cli.changes import read_changed
from chainwright.cli.mappings import mapping_bytes, read_mapping
from chainwright.cli.outcome import CommandError, Status
from chainwright.cli.outputs import require_other, require_writable, writing
from chainwright.cli.printing import plain, print_json, print_problems, stderr, stdout, tally
from chainwright.engine.checking import Checked
from chainwright.engine.importing import Import
from chainwright.files import template_bytes, uploads_at, write_network
from chainwright.files.samples import read_sample, samples
from chainwright.network.problems import InvalidNetwork, Report
from chainwright.network.tables import Network
from chainwright.planners import get_planner


def _sizes(network: Network) -> str:
    return ", ".join(f"{name} {len(table):,}" for name, table in network.tables.items())


def _write(path: Path, content: bytes) -> None:
    with writing(path):
        path.write_bytes(content)
    stderr().print(plain(f"Wrote {path}."))


def check_network(
    path: Path,
    mapping: Path | None,
    changes: list[str],
    marked: Path | None,
    new_mapping: Path | None,
    as_json: bool,
) -> Status:
    if marked:
        require_writable(marked, (".xlsx",), "--marked")
        require_other(marked, "--marked", path)
    if new_mapping:
        require_writable(new_mapping, (".json",), "--write-mapping")
        if new_mapping.exists():  # it may have been edited
            raise CommandError(f"{new_mapping} exists already. Delete it, or give another name.")
    try:
        given = Import(uploads_at(path), read_mapping(mapping))
    except InvalidNetwork as error:
        return _print_verdict(path, None, error.report, as_json)
    checked, report = given.attempt()
    if marked:
        _write(marked, given.marked(report))
    if new_mapping and (survey := given.survey()):
        _write(new_mapping, mapping_bytes(survey))
    if checked and changes:
        try:
            checked = read_changed(path, mapping, changes)
        except InvalidNetwork as error:
            return _print_verdict(path, None, error.report, as_json)
        report = checked.report
    return _print_verdict(path, checked, report, as_json)


def _print_verdict(path: Path, checked: Checked | None, report: Report, as_json: bool) -> Status:
    console = stdout()
    if checked is None:
        if as_json:
            raise InvalidNetwork(report)
        print_problems(report, console)
        console.print(plain(f"{path} cannot be solved: {tally(report)}.", "bold red"))
        return Status.BAD_INPUT
    planner = checked.planner.name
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


def deliver_network(network: Network, out: Path, console: Console) -> None:
    try:
        with writing(out):
            write_network(network, out)
    except ValueError as error:
        raise CommandError(str(error)) from None
    console.print(plain(f"Wrote {out}. Rows: {_sizes(network)}."))


def generate_network(planner: str, size: str, seed: int, out: Path) -> None:
    require_network_path(out)
    try:
        network = get_planner(planner).generate(size, seed)
    except (LookupError, ValueError) as error:
        raise CommandError(str(error)) from None
    deliver_network(network, out, stdout())


def list_samples() -> None:
    for sample in samples():
        stdout().print(plain(f"{sample.name} ({sample.planner})", "bold"))
        stdout().print(plain(f"  {sample.description}"))


def _require_new(out: Path) -> None:
    if out.exists():  # it may have been filled in
        raise CommandError(f"{out} exists already. Delete it, or give --out another name.")


def write_sample(name: str, out: Path | None) -> None:
    try:
        network = read_sample(name)
    except LookupError as error:
        raise CommandError(str(error)) from None
    out = out or Path(f"{name}.xlsx")
    require_network_path(out)
    _require_new(out)
    deliver_network(network, out, stdout())


def write_template(planner: str, out: Path | None) -> None:
    try:
        content = template_bytes(planner)
    except ValueError as error:
        raise CommandError(str(error)) from None
    out = out or Path(f"{planner}.xlsx")
    require_writable(out, (".xlsx",))
    _require_new(out)
    with writing(out):
        out.write_bytes(content)
    stdout().print(plain(f"Wrote {out}. Fill it in, then run: chainwright solve {out}"))
