"""The `compare` command."""

from pathlib import Path

from rich.console import Console
from rich.table import Table

from chainwright.analysis.comparing import Comparison, Entry, Incomparable, flow_changes
from chainwright.analysis.comparison_figures import comparison_figures
from chainwright.analysis.verdicts import pair_verdict, verdict
from chainwright.cli.changes import read_changed
from chainwright.cli.mappings import read_checked
from chainwright.cli.outcome import CommandError
from chainwright.cli.outputs import require_other, require_writable, writing
from chainwright.cli.plan_files import read_plan
from chainwright.cli.printing import plain, print_json, stderr, stdout
from chainwright.network.change_text import read_changes
from chainwright.network.origin import Origin
from chainwright.planners.aims import Objective
from chainwright.views.objectives import amount
from chainwright.wording import counted, listing

_MOST_DECISIONS = 12


def _by_kind(comparison: Comparison, objective: Objective) -> Table:
    table, found = Table(box=None, padding=(0, 2)), comparison.found
    table.add_column()
    for entry in found:
        table.add_column(plain(entry.label), justify="right")
    parts = [entry.parts[objective.name] for entry in found]
    lines = {kind.replace("_", " ").capitalize(): [p[kind] for p in parts] for kind in parts[0]}
    lines = {kind: values for kind, values in lines.items() if any(values)}
    lines[objective.title] = [entry.values[objective.name] for entry in found]
    for kind, values in lines.items():
        cells = (plain(amount(objective, value, comparison.units)) for value in values)
        table.add_row(plain(kind), *cells, style="bold" if kind == objective.title else "")
    return table


def _against_first(comparison: Comparison, other: Entry) -> list[str]:
    first, said = comparison.first, pair_verdict(comparison, other)
    lines = [f"{said.text} {said.proof}"] if len(comparison.entries) > 2 else []
    tables = [table.table for table in comparison.inputs(other)]
    lines.append(f"Inputs that differ: {listing(tables, len(tables)) or 'none'}.")
    if first.plan.found and other.plan.found:
        for one, two in ((other, first), (first, other)):
            if only := sorted(one.decisions - two.decisions):
                lines.append(f"Only in {one.name}: {listing(only, _MOST_DECISIONS)}.")
        if lanes := flow_changes(first, other):
            lines.append(f"The flow differs on {counted(len(lanes), 'lane')}.")
    return lines


def _print(comparison: Comparison, console: Console) -> None:
    said = verdict(comparison)
    console.print(plain(said.text, "bold"))
    if said.proof:
        console.print(plain(said.proof, "" if said.settled else "yellow"))
    for objective in comparison.first.objectives if comparison.found else ():
        console.print()
        console.print(_by_kind(comparison, objective))
    for other in comparison.entries[1:]:
        console.print()
        for line in _against_first(comparison, other):
            console.print(plain(line))


def _write(comparison: Comparison, origins: list[Origin], out: Path) -> None:
    if out.suffix.lower() == ".json":
        content = comparison_figures(comparison).model_dump_json().encode()
    else:
        from chainwright.analysis.comparison_blocks import comparison_report  # it loads plotly

        pairs = zip(comparison.entries, origins, strict=True)
        content = comparison_report(comparison, {e.label: " ".join(o.in_words()) for e, o in pairs})
    with writing(out):
        out.write_bytes(content)
    stderr().print(plain(f"Wrote {out}."))


def compare_plans(
    plans: list[Path],
    networks: list[Path],
    changes: list[str],
    mapping: Path | None,
    baseline: bool,
    out: Path | None,
    as_json: bool,
) -> None:
    if len(networks) not in (1, len(plans)):
        raise CommandError(
            f"Give --network once, or once for each of {counted(len(plans), 'plan')}."
        )
    if len({path.resolve() for path in plans}) < len(plans):
        raise CommandError("A plan is given twice. Give each plan once.")
    if out:
        require_writable(out, (".html", ".json"))
        require_other(out, "--out", *plans, *networks, mapping)
    read = {path: read_checked(path, mapping) for path in dict.fromkeys(networks)}
    networks = networks * len(plans) if len(networks) == 1 else networks
    checked = [read[path] for path in networks]
    origins = [Origin(path.resolve().name) for path in networks]
    if changes:
        checked[-1] = read_changed(networks[-1], mapping, changes)
        origins[-1] = Origin(origins[-1].network, changes=tuple(map(str, read_changes(changes))))
    distinct = len({path.stem for path in plans}) == len(plans)
    entries = [
        Entry(
            path.stem if distinct else str(path),
            network,
            read_plan(path, network),
            baseline and path == plans[0],
        )
        for path, network in zip(plans, checked, strict=True)
    ]
    try:
        comparison = Comparison(entries)
    except Incomparable as error:
        raise CommandError(str(error)) from None
    if out:
        _write(comparison, origins, out)
    if as_json:
        print_json(comparison_figures(comparison).model_dump(mode="json"))
    else:
        _print(comparison, stdout())
