"""The `update` command."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from rich.console import Console

from chainwright.cli.mappings import read_mapping
from chainwright.cli.networks import deliver_network, require_network_path
from chainwright.cli.outputs import require_other
from chainwright.cli.printing import plain, print_json, print_problems, stderr, stdout
from chainwright.engine.importing import Import
from chainwright.files import read_path, uploads_at
from chainwright.network.differences import RowChange, TableDifferences, differences
from chainwright.network.problems import InvalidNetwork
from chainwright.network.tables import Cell
from chainwright.network.updating import Mode
from chainwright.wording import number

_PRINTED_PER_CHANGE = 10
_MARKS = {"changed": ("~", "yellow"), "added": ("+", "green"), "removed": ("-", "red")}


def _cell(cell: Cell) -> str:
    return "blank" if cell is None else cell if isinstance(cell, str) else f"{cell:,.12g}"


def _row(row: RowChange) -> str:
    key = ", ".join(str(cell) for cell in row.key.values() if cell is not None) or "all"
    sides = {"changed": (row.before, row.after), "added": (row.after,), "removed": (row.before,)}
    values = (
        f"{column} {' -> '.join(_cell(side.get(column)) for side in sides[row.change])}"
        for column in row.before | row.after
    )
    return ": ".join(filter(None, [key, "; ".join(values)]))


def _print_table(table: TableDifferences, console: Console) -> None:
    counts = {word: getattr(table, word) for word in (*_MARKS, "unchanged")}
    tally = ", ".join(f"{count:,} {word}" for word, count in counts.items() if count)
    console.print(plain(f"{table.table}: {tally}", "bold"))
    for change, (mark, colour) in _MARKS.items():
        for row in [row for row in table.rows if row.change == change][:_PRINTED_PER_CHANGE]:
            console.print(plain(f"  {mark} {_row(row)}", colour))
        if (more := counts[change] - _PRINTED_PER_CHANGE) > 0:
            console.print(plain(f"  {mark} ... and {more:,} more", "dim"))
    for total in table.totals:
        console.print(plain(f"  {total.label}: {number(total.before)} -> {number(total.after)}"))


def update_network(
    path: Path,
    network_mapping: Path | None,
    updates: Sequence[Path],
    mapping: Path | None,
    mode: Mode,
    out: Path | None,
    as_json: bool,
) -> None:
    if out:
        require_network_path(out)
        require_other(out, "--out", path, *updates, mapping, network_mapping)
    base, report = read_path(path, read_mapping(network_mapping))
    if not report.valid:  # its faulty cells would be written as blanks
        raise InvalidNetwork(report)
    files = [file for update in updates for file in uploads_at(update)]
    checked = Import(files, read_mapping(mapping), base, mode).checked()
    print_problems(checked.report, stderr())
    changes = differences(base, checked.network)
    if not as_json:
        for table in changes:
            _print_table(table, stdout())
        if not changes:
            stdout().print(plain("Nothing changes."))
        elif not out:
            stdout().print(plain("Nothing was written. To keep this, add --out PATH.", "dim"))
    if out:
        deliver_network(checked.network, out, stderr() if as_json else stdout())
    if as_json:
        listed = [asdict(table) for table in changes]
        print_json({"status": "valid", "differences": listed, **checked.report.to_dict()})
