"""Matches names that differ only in letter case or spacing to the spelling that defines them."""

from collections.abc import Iterable
from dataclasses import replace

from chainwright.files.vocabulary import loose
from chainwright.network.fields import TABLES, Field
from chainwright.network.integrity import names_in
from chainwright.network.problems import Report
from chainwright.network.tables import Network, Table
from chainwright.wording import counted


def _spellings(names: Iterable[str | None], *, defined: bool) -> dict[str, str | None]:
    """Each name by its loose form. None where two that are defined apart share it."""
    spellings: dict[str, str | None] = {}
    for name in filter(None, names):
        if spellings.setdefault(loose(name), name) != name and defined:
            spellings[loose(name)] = None
    return spellings


def _spellings_for(network: Network, field: Field) -> dict[str, str | None]:
    groups = network.table("sites")["group"]
    if field.refers_to:
        defined = field.refers_to in network.tables
        return _spellings(names_in(network, field.refers_to), defined=defined)
    if field.column == "group":
        return _spellings(groups, defined=False)
    if field.table == "lane_rules" and field.key:
        kinds = _spellings(TABLES["sites"].fields["kind"].choices, defined=False)
        return kinds | _spellings(groups, defined=False)
    if field.column == "subject":
        tables = ("sites", "technologies", "modes")
        return _spellings((name for t in tables for name in names_in(network, t)), defined=True)
    return {}


def _respelt(network: Network, base: Network | None, table: Table, report: Report) -> Table:
    columns = dict(table.columns)
    for column in table.columns:
        field = TABLES[table.name].fields[column]
        spellings = _spellings_for(network, field)
        if base and field.refers_to and field.refers_to not in network.tables:
            spellings |= _spellings_for(base, field)
        if not spellings:
            continue
        cells = table[column]
        kinds = TABLES["sites"].fields["kind"].choices if table.name == "lane_rules" else ()
        changes = {
            name: spelling
            for name in dict.fromkeys(cells)
            if name
            and name not in kinds
            and (spelling := spellings.get(loose(name)) or name) != name
        }
        if changes:
            typed, spelling = next(iter(changes.items()))
            more = f", and {counted(len(changes) - 1, 'more name')} likewise" * (len(changes) > 1)
            message = f"“{typed}” was read as “{spelling}”{more}."
            report.add(table.problem("notice", cells.index(typed), column, message, ""))
            columns[column] = [changes.get(cell, cell) for cell in cells]
    return replace(table, columns=columns)


def unify_spelling(network: Network, report: Report, base: Network | None = None) -> Network:
    """`base` is the network that this one updates, whose spelling stands."""
    whole = Network({}, base.tables | network.tables) if base else network
    tables = {name: _respelt(whole, base, table, report) for name, table in network.tables.items()}
    return replace(network, tables=tables)
