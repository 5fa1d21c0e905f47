"""Checks that hold whatever the planner computes: names, references and what goes unused."""

from chainwright.network.fields import PLANNER_NAMES, SETTINGS, TABLES
from chainwright.network.problems import Problem, Report, did_you_mean
from chainwright.network.tables import Network, Table
from chainwright.wording import listing

# These may be left out: their names are then the ones that the other tables use.
_IMPLIED_TABLES = ("products", "scenarios")
_SITE_KINDS = TABLES["sites"].fields["kind"].choices


def names_in(network: Network, table: str, planner: str | None = None) -> list[str]:
    """The names that a table defines, in order. What `planner` does not read implies none."""
    if table in network.tables or table not in _IMPLIED_TABLES:
        names = network.table(table)[TABLES[table].naming_key or ""]
    else:
        names = [
            name
            for other in network.tables.values()
            for column, cells in other.columns.items()
            if (field := TABLES[other.name].fields[column]).refers_to == table
            and planner in (None, *field.planners)
            for name in dict.fromkeys(cells)
        ]
    return [name for name in dict.fromkeys(names) if name is not None]


def choose_planner(network: Network, report: Report) -> str | None:
    """The planner that the settings name, or else the only one that the tables fit."""
    if named := network.setting("planner"):
        return str(named)
    fitting = [
        planner
        for planner in PLANNER_NAMES
        if all(name in network.tables for name, t in TABLES.items() if planner in t.required_by)
    ]
    using_all = [p for p in fitting if all(p in TABLES[name].planners for name in network.tables)]
    if len(candidates := using_all or fitting) == 1:
        return candidates[0]
    report.add(
        network.setting_problem(
            "error",
            "planner",
            f"The tables fit {listing(candidates) or 'none of the planners'}.",
            f"Add a settings row “planner” with one of: {', '.join(PLANNER_NAMES)}.",
        )
    )
    return None


def check_integrity(network: Network, planner: str | None, report: Report) -> None:
    """Reports missing tables, clashing and unknown names, and what the planner will not read."""
    for name, spec in TABLES.items():
        if name in network.tables and (planner is None or planner in spec.planners):
            _check_own_names(network.tables[name], report)
            _check_references(network, network.tables[name], planner, report)
        elif planner in spec.required_by:
            remedy = f"Add a sheet or file named “{name}”, as in the {planner} template."
            report.add(Problem("error", f"The {name} table is missing or empty.", remedy, name))
    _check_site_kinds(network.table("sites"), report)
    _check_rule_ends(network, report)
    if planner:
        _check_omissions(network, planner, report)
        _note_unused(network, planner, report)


def _check_own_names(table: Table, report: Report) -> None:
    if not (column := TABLES[table.name].naming_key):
        return
    first: dict[str, int] = {}
    for index, name in enumerate(table[column]):
        if name is None:
            message, remedy = f"This {column} has no name.", "Name it, or delete the row."
        elif first.setdefault(name, index) != index:
            message = f"“{name}” is also the name in row {table.row_number(first[name])}."
            remedy = f"Give each {column} one row and its own name."
        else:
            continue
        report.add(table.problem("error", index, column, message, remedy))


def _check_references(network: Network, table: Table, planner: str | None, report: Report) -> None:
    for column, cells in table.columns.items():
        field = TABLES[table.name].fields[column]
        if not field.refers_to or (planner and planner not in field.planners):
            continue
        if field.refers_to == "sites" and "sites" not in network.tables:
            continue
        known = names_in(network, field.refers_to)
        unknown = set(cells) - set(known) - {None}
        hints: dict[object, str] = {}
        for index, name in enumerate(cells if unknown else ()):
            if name not in unknown:
                continue
            if name not in hints and len(hints) < 200:
                hints[name] = did_you_mean(str(name), known)
            message = f"“{name}” is not in the {field.refers_to} table."
            remedy = f"{hints.get(name, '')}Correct the name, or add it to {field.refers_to}."
            report.add(table.problem("error", index, column, message, remedy))


def _check_site_kinds(sites: Table, report: Report) -> None:
    for index, kind in enumerate(sites["kind"]):
        if kind is None:
            remedy = f"Write one of: {', '.join(_SITE_KINDS)}."
            report.add(sites.problem("error", index, "kind", "This site has no kind.", remedy))


def _check_rule_ends(network: Network, report: Report) -> None:
    rules = network.table("lane_rules")
    known = {*_SITE_KINDS, *network.table("sites")["group"]} - {None}
    for column in ("origin", "destination"):
        for index, label in enumerate(rules[column]):
            if label is not None and label not in known:
                message = f"“{label}” is neither a kind of site nor a group."
                remedy = f"{did_you_mean(label, known)}For a single site, use the lanes table."
                report.add(rules.problem("error", index, column, message, remedy))


def _check_omissions(network: Network, planner: str, report: Report) -> None:
    """Defaults that would give a plan, but hardly the one that was meant."""
    demand, lanes = network.table("demand"), network.table("lanes")
    if len(demand) and "quantity" not in demand.columns:
        remedy = "Give the units asked for in a column named “quantity”."
        report.add(demand.problem("error", None, "quantity", "No row has a quantity.", remedy))
    unpriced = "unit_cost" not in lanes.columns and not {"lane_rules", "modes"} & set(
        network.tables
    )
    if unpriced and "distance" in lanes.columns and planner in TABLES["lanes"].planners:
        message = "The lanes have distances but no costs, so shipping is free."
        remedy = "Fill in unit_cost, or add a lane rule with a cost_per_km."
        report.add(lanes.problem("warning", None, "distance", message, remedy))
    if (
        "scenarios" not in network.tables
        and len(named := names_in(network, "scenarios", planner)) > 1
    ):
        message = f"There is no scenarios table, so {listing(named)} are equally likely."
        report.add(Problem("notice", message, "Add one to give probabilities.", "scenarios"))


def _note_unused(network: Network, planner: str, report: Report) -> None:
    kept = "It is kept with the network, and has no effect on the plan."
    for name in network.settings:
        if planner not in SETTINGS[name].planners:
            message = f"The {planner} planner does not use this setting."
            report.add(network.setting_problem("notice", name, message, kept))
    for name, table in network.tables.items():
        if planner not in TABLES[name].planners:
            message = f"The {planner} planner does not use this table."
            report.add(table.problem("notice", None, None, message, kept))
            continue
        for column in table.columns:
            field = TABLES[name].fields[column]
            if planner not in field.planners:
                message = f"The {planner} planner does not use this column."
                remedy = (
                    "Rows that differ only here count as having the same keys."
                    if field.key
                    else kept
                )
                report.add(table.problem("notice", None, column, message, remedy))
