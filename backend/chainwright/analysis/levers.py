"""What a what-if can change in one network, and the names that can narrow a change."""

from dataclasses import dataclass

from chainwright.engine.checking import Checked
from chainwright.network.changes import subject
from chainwright.network.fields import TABLES, Field
from chainwright.network.tables import Network

_COMMON = (
    "demand.quantity",
    "sites.status",
    "lanes.unit_cost",
    "supply.yield",
    "supply.capacity",
    "supply.unit_cost",
    "sites.capacity",
    "sites.fixed_cost",
    "sites.opening_cost",
    "production.unit_cost",
    "production.setup_cost",
    "storage.holding_cost",
    "products.price",
    "funding.amount",
    "modes.cost_per_km",
    "settings.max_contracts",
    "settings.survival_rate",
)
# These say what the network is, and are edited in its tables.
_FIXED = {"planner", "kind", "latitude", "longitude", "period_length", "periods_per_year"}


@dataclass(frozen=True)
class Lever:
    """A column or a setting that the network's planner reads."""

    table: str
    column: str
    title: str
    help: str
    unit: str
    choices: list[str]
    common: bool
    filled: bool


@dataclass(frozen=True)
class Names:
    heading: str
    names: list[str]


@dataclass(frozen=True)
class Filter:
    """A key of a table, and what a change's `where` may give for it."""

    table: str
    key: str
    options: list[Names]


def levers(checked: Checked) -> list[Lever]:
    """The common ones first."""
    network = checked.network
    found = [
        _lever(network, field)
        for table in _tables(checked)
        for field in TABLES[table].fields.values()
        if checked.planner.name in field.planners and (field.numeric or field.choices)
        if not field.key and field.column not in _FIXED
    ]
    ranks = {name: rank for rank, name in enumerate(_COMMON)}
    return sorted(found, key=lambda v: ranks[f"{v.table}.{v.column}"] if v.common else len(ranks))


def filters(checked: Checked) -> list[Filter]:
    """Only the keys that leave a choice."""
    found = [
        Filter(table, key, [names for names in _options(checked, field) if names.names])
        for table in _tables(checked)
        for key, field in TABLES[table].fields.items()
        if field.key and checked.planner.name in field.planners
    ]
    return [one for one in found if sum(len(names.names) for names in one.options) > 1]


def _tables(checked: Checked) -> list[str]:
    present = {"settings", *checked.network.tables}
    return [t for t in TABLES if t in present or (t == "lanes" and "lane_rules" in present)]


def _lever(network: Network, field: Field) -> Lever:
    table, column, name = field.table, field.column, f"{field.table}.{field.column}"
    filled = (
        column in network.settings if table == "settings" else any(network.table(table)[column])
    )
    if name == "lanes.unit_cost":
        rules = network.table("lane_rules")
        filled = filled or any(rules["unit_cost"]) or any(rules["cost_per_km"])
    common = name in _COMMON and (filled or table == "settings" or column == "status")
    title = "Open or close sites" if column == "status" else subject(table, column)
    return Lever(table, column, title, field.help, field.unit, list(field.choices), common, filled)


def _options(checked: Checked, field: Field) -> list[Names]:
    network, heading = checked.network, field.column.capitalize()
    if field.type == "period":
        return [Names(heading, list(checked.lookup.calendar.labels))]
    cells = dict.fromkeys(network.table(field.table)[field.column])
    defining = field.table if field.key == "required" else field.refers_to
    if not defining:
        return [Names(heading, [str(cell) for cell in cells if cell is not None])]
    # A blank key, or a rule, holds for names that the table does not mention.
    everyone = None in cells or (field.table == "lanes" and "lane_rules" in network.tables)
    names = [name for name in checked.lookup.names(defining) if everyone or name in cells]
    if defining != "sites":
        return [Names(heading, names)]
    wider = {
        heading: list(dict.fromkeys(filter(None, checked.lookup.texts("sites", column, names))))
        for heading, column in (("Kinds", "kind"), ("Groups", "group"))
    }
    return [*(Names(h, some) for h, some in wider.items() if len(some) > 1), Names("Sites", names)]
