"""Sheets of sites: one for each kind, and the columns on them that belong to other tables."""

from dataclasses import replace

from chainwright.files.footers import is_sum
from chainwright.files.grids import Strip
from chainwright.files.headings import headings_of
from chainwright.files.layout import Column, Layout
from chainwright.files.names import Names
from chainwright.files.outlines import Outline, free_bracketed_keys, settle_columns
from chainwright.files.sheets import is_blank, shown
from chainwright.files.unfolding import described, leave_out_totals, unfolded
from chainwright.files.vocabulary import (
    Match,
    choice_named,
    field_named,
    fields_mentioned,
    fold,
    kind_named,
)
from chainwright.network.fields import TABLES

_SUPPLYING = ("farm", "supplier")
_OWN_TABLE = {"customer": "demand", "plant": "production", "mill": "production"}
_OWN_TABLE |= dict.fromkeys(_SUPPLYING, "supply")
# Headers that mean the same whatever the kind of site.
_PLAIN = {
    "demand": "demand.quantity",
    "shortagecost": "demand.shortage_cost",
    "supply": "supply.capacity",
    "yield": "supply.yield",
    "minorder": "supply.min_order",
    "productioncost": "production.unit_cost",
}


def _elsewhere(header: str, kind: str | None) -> Match | None:
    """The value in another table that a header means."""
    word, _, unit = header.replace("[", "(").partition("(")
    if (name := _PLAIN.get(fold(word))) and (not unit or unit.endswith((")", "]"))):
        return Match(name, True, unit.strip(")] "))
    for table in (_OWN_TABLE.get(kind or ""), "storage"):
        match = field_named(table, header) if table else None
        vague = table == "storage" and fold(word) == "cost"  # of holding, or of opening?
        if table and match and not vague and not TABLES[table].fields[match.name].key:
            return replace(match, name=f"{table}.{match.name}")
    return None


def table_across(outline: Outline) -> str:
    """The table that a matrix on a sheet of sites belongs to."""
    return _OWN_TABLE.get(outline.kind or "", "demand")


def _find_matrix(outline: Outline, names: Names) -> None:
    """Weeks or products across. Only for customers does it go without saying what the cells hold."""
    table, title = table_across(outline), outline.grid.title(outline.top or 0)
    if outline.chosen.across == "" or (outline.guessed and outline.claimed <= {"site"}):
        return  # the sheet is that table, if anything
    said = set(fields_mentioned("supply", title)) & {"unit_cost"}
    usual = "quantity" if outline.kind == "customer" and not said else None
    taken = {name.partition(".")[2] for name in outline.claimed if name.startswith(f"{table}.")}
    for strip, heading in headings_of(outline.open_strips, table, names).items():
        value = heading.value or usual
        if value and taken.isdisjoint([value, *heading.keys]) and "site" not in heading.keys:
            outline.headings[strip] = replace(heading, value=value)
    outline.spread = list(outline.headings)


def find_site_columns(outline: Outline, names: Names) -> None:
    meanings, kinds = outline.meanings, outline.fields["kind"]
    free = [strip for strip in meanings if strip not in outline.corrected]
    if not outline.kind and "kind" not in outline.claimed:
        named = {kind_named(strip.header) for strip in meanings if meanings[strip].name == "site"}
        outline.kind = named.pop() if len(named) == 1 else None
    own = [strip for strip in meanings if kind_named(strip.header) in (None, outline.kind)]
    # These planners take what a farm or supplier can deliver from `supply` alone.
    limits_supply = "sourcing" in names.planners or names.planners == {"expansion"}
    for strip in free if outline.kind else ():
        match = meanings[strip]
        # On “Customers”, a Type may be Supermarket, and a Warehouse the one that serves it.
        if match.name == "kind" and not any(choice_named(kinds, shown(c)) for c in strip.sample):
            del meanings[strip]
        elif match.name == "site" and strip not in own:
            if any(meanings[other].name == "site" for other in own if other in meanings):
                del meanings[strip]
        elif match.name == "capacity" and outline.kind in _SUPPLYING and limits_supply:
            meanings[strip] = replace(match, name="supply.capacity")
    for strip in outline.open_strips:
        if found := _elsewhere(strip.header, outline.kind):
            meanings[strip] = found
    free_bracketed_keys(outline, table_across(outline), names)
    _find_matrix(outline, names)
    tables = sorted({name.partition(".")[0] for name in outline.claimed if "." in name})
    if outline.spread and "product" not in outline.headings[outline.spread[0]].keys:
        tables.append(table_across(outline))
    for strip in outline.open_strips if tables else ():
        if (found := field_named("demand", strip.header)) and found.name == "product":
            meanings[strip] = replace(found, name=f"{tables[0]}.product")


def _beside(outline: Outline, table: str, found: dict[str, tuple[Match, Strip]]) -> Layout:
    """The rows of another table: one for each site that has a value in its columns."""
    fields = TABLES[table].fields
    own = {name.partition(".")[2]: found[name] for name in found if name.startswith(f"{table}.")}
    keys = {"site": found["site"]}
    if product := next((name for name in found if name.endswith(".product")), None):
        keys["product"] = found[product]
    values = {name: claim for name, claim in own.items() if name not in keys}
    grid = outline.grid
    for name, (_, strip) in values.items():
        outline.tell("notice", f"This column was read as {name} in {table}.", "", strip.header)
    if outline.spread and table == table_across(outline):
        sites = enumerate(map(shown, found["site"][1].cells))
        rows = [i for i, site in sites if site and not is_sum(site)]
        columns = unfolded(outline, table, keys | values, outline.headings, rows)
        outline.tell("notice", f"For {table}, this has {described(outline.headings, list(keys))}")
        across = next(iter(outline.headings[outline.spread[0]].keys))
        return Layout(grid.name, table, columns, grid.cells.separator, across, outline.kind, True)
    rows = [
        index
        for index, cells in enumerate(zip(*(s.cells for _, s in values.values()), strict=True))
        if not all(map(is_blank, cells))
    ]
    numbers = [outline.numbers[row] for row in rows]
    columns = [
        Column(fields[n], [s.cells[row] for row in rows], numbers, m.unit, [s.header] * len(rows))
        for n, (m, s) in (keys | values).items()
    ]
    return Layout(grid.name, table, columns, grid.cells.separator, None, outline.kind, True)


def lay_out_sites(outline: Outline) -> list[Layout]:
    if outline.spread:
        leave_out_totals(outline)
    grid, found = outline.grid, settle_columns(outline)
    columns = {
        name: Column(outline.fields[name], strip.cells, outline.numbers, match.unit)
        for name, (match, strip) in found.items()
        if name in outline.fields
    }
    if outline.kind and columns:
        kinds = outline.implied("kind", outline.kind)
        if "kind" in columns:
            cells = [outline.kind if is_blank(c) else c for c in columns["kind"].cells]
            kinds = replace(kinds, cells=cells)
        columns["kind"] = kinds
        outline.tell("notice", f"The rows were read as sites of the kind {outline.kind}.")
    sites = Layout(grid.name, "sites", list(columns.values()), grid.cells.separator)
    others = dict.fromkeys(name.partition(".")[0] for name in found if "." in name)
    others |= {table_across(outline): None} if outline.spread else {}
    beside = [_beside(outline, table, found) for table in others if "site" in found]
    return [replace(sites, kind=outline.kind), *beside]
