"""What can be varied or raced in one network, and the experiments that suit it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from chainwright.analysis.designs import Design, Entrant, Input, Race, Sweep, Tornado
from chainwright.engine.checking import Checked
from chainwright.network.fields import TABLES, Field
from chainwright.network.tables import Network
from chainwright.planners.planner import Planner

_BACKENDS = {"highs": "HiGHS", "scip": "SCIP"}
_MOST_MAIN = 12
# Beside sums of money, these are what a planner is least sure of.
_UNCERTAIN = ("demand.quantity", "supply.capacity", "supply.yield", "sites.capacity")
_LAST = ("options", "modes", "settings")  # the tables whose inputs give way if there are too many


@dataclass(frozen=True)
class Variable:
    """An input that the network's planner reads."""

    input: Input
    least: float | None  # of the values that the network gives it
    most: float | None
    scalable: bool  # whether a change in percent would alter anything


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    help: str
    design: Design


def _variable(network: Network, field: Field, cells: list[Any], **where: Any) -> Variable:
    given = [cell for cell in cells if cell is not None]
    rules = network.table("lane_rules")
    by_rule = (field.table, field.column) == ("lanes", "unit_cost") and any(
        rules["unit_cost"] + rules["cost_per_km"]
    )
    return Variable(
        Input(table=field.table, column=field.column, where=where),
        min(given, default=None),
        max(given, default=None),
        scalable=any(given) or by_rule,
    )


def _of_field(network: Network, field: Field) -> Iterator[Variable]:
    if field.table == "settings":
        yield _variable(network, field, [network.settings.get(field.column)])
        return
    table = network.table(field.table)
    cells = table[field.column]
    if field.table != "sites" or not any(cells):
        yield _variable(network, field, cells)
        return
    # A farm's capacity and a mill's have only their column in common.
    by_kind: dict[str, list[Any]] = {}
    for kind, cell in zip(table["kind"], cells, strict=True):
        if cell:
            by_kind.setdefault(kind, []).append(cell)
    for kind, own in by_kind.items():
        yield _variable(network, field, own, kind=[kind])


def variables(checked: Checked) -> list[Variable]:
    network = checked.network
    present = {"settings", *network.tables, *(["lanes"] if "lane_rules" in network.tables else [])}
    return [
        variable
        for table in sorted(TABLES.values(), key=lambda table: table.name != "demand")
        if table.name in present
        for field in table.fields.values()
        if field.numeric and not field.key and field.unit != "degrees"
        if checked.planner.name in field.planners
        for variable in _of_field(network, field)
    ]


def main_inputs(checked: Checked) -> list[Input]:
    """Demand, capacities, costs and prices, as far as the network has them."""
    main = [
        variable.input
        for variable in variables(checked)
        if variable.scalable
        and (field := variable.input.field).table != "lane_rules"  # the lanes' cost covers them
        and (field.unit.startswith("money") or f"{field.table}.{field.column}" in _UNCERTAIN)
    ]
    return sorted(main, key=lambda one: (one.table in _LAST, one.table == "sites"))[:_MOST_MAIN]


def filters(checked: Checked, table: str) -> dict[str, list[str]]:
    """For each key of a table, the names that narrow it. Sites come after their groups."""
    lookup, sites, found = checked.lookup, checked.network.table("sites"), {}
    for key, field in TABLES[table].fields.items():
        if not field.key or checked.planner.name not in field.planners:
            continue
        cells = checked.network.table(table)[key]
        defining = table if field.key == "required" else field.refers_to
        by_rule = table == "lanes" and "lane_rules" in checked.network.tables
        if field.type == "period":
            names = list(lookup.calendar.labels)
        elif defining and (None in cells or by_rule):
            names = lookup.names(defining)
        else:
            names = [str(cell) for cell in dict.fromkeys(cells) if cell is not None]
        if len(names) > 1 and defining == "sites":
            chosen, pairs = set(names), zip(sites["site"], sites["group"], strict=True)
            groups = [group for site, group in pairs if group and site in chosen]
            names = list(dict.fromkeys(groups + names))
        if len(names) > 1:
            found[key] = names
    return found


def entrants(planner: Planner[Any]) -> dict[Entrant, str]:
    """Every way to solve, with its title."""
    found = {}
    for method in planner.methods:
        if method.name != "mip":
            found[Entrant(method=method.name)] = method.title
            continue
        for backend, title in _BACKENDS.items():
            entrant = Entrant.model_validate({"method": method.name, "backend": backend})
            found[entrant] = f"{method.title}, {title}"
    return found


def presets(checked: Checked) -> list[Preset]:
    demand = Sweep(
        kind="sweep", input=Input(table="demand", column="quantity"), values=[-20, -10, 0, 10, 20]
    )
    if checked.planner.name == "livestock":
        first = Preset(
            "paper",
            "The paper's demand study",
            "Demand ±10% and ±20% in whole animals, with the paper's five cost measures.",
            demand.model_copy(update={"measures": "paper"}),
        )
    else:
        help = "What each cost does as demand moves, and where the decision changes."
        first = Preset("demand", "Demand ±10% and ±20%", help, demand)
    return [
        first,
        Preset(
            "tornado",
            "Which inputs matter most",
            "Each main input 10% lower and 10% higher, ranked in a tornado chart.",
            Tornado(kind="tornado"),
        ),
        Preset(
            "race",
            "Race all methods",
            "Every method under the same limits, with their curves on one chart.",
            Race(kind="race"),
        ),
    ]
