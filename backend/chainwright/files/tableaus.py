"""The transport tableau: a matrix of lanes with what each end supplies or demands in its margins."""

from collections import defaultdict
from dataclasses import replace

from chainwright.files.grids import Strip
from chainwright.files.headings import ENDS
from chainwright.files.layout import Column, Layout
from chainwright.files.mapping import BESIDE_LANES
from chainwright.files.names import Names
from chainwright.files.outlines import Outline
from chainwright.files.sheets import Raw, is_blank, shown
from chainwright.files.vocabulary import Match, is_total, loose, margin_meant, unit_in
from chainwright.network.fields import TABLES
from chainwright.network.problems import Problem

SUPPLY, DEMAND, FIXED_COST = BESIDE_LANES
END_OF = {SUPPLY: "origin", DEMAND: "destination", FIXED_COST: "origin"}
_KINDS = {SUPPLY: "farm", DEMAND: "customer"}
Entry = tuple[Raw, Raw, int, str]  # a site, its amount, and the amount's row and header


def margin_named(label: Raw, names: Names) -> str | None:
    return None if loose(shown(label)) in names.of["sites"] else margin_meant(shown(label))


def claim_margins(outline: Outline, names: Names) -> None:
    """Keeps a Supply or Demand column from being taken for one more site."""
    for strip in outline.open_strips:
        if strip.holds_numbers and (name := margin_named(strip.header, names)):
            outline.meanings[strip] = Match(name, True, unit_in(strip.header))


def release_margins(outline: Outline) -> None:
    """In a list of lanes, a Capacity would be the lane's own."""
    for strip, match in list(outline.meanings.items()):
        if match.name in END_OF and outline.across not in ENDS:
            del outline.meanings[strip]
            outline.corrected.pop(strip, None)


def margin_rows(down: Strip, names: Names) -> dict[int, str]:
    """What the first or last rows give, where they are not sites."""
    count = len(down.cells)
    outer = sorted({0, *range(max(count - 4, 0), count)}) if count else []
    return {row: name for row in outer if (name := margin_named(down.cells[row], names))}


def is_tableau(outline: Outline, names: Names) -> bool:
    """Whether it has both margins, which leave no doubt of what it is."""
    corner = next((strip for strip in outline.strips if not strip.empty), None)
    below = margin_rows(corner, names).values() if corner else ()
    return {SUPPLY, DEMAND} <= {*outline.claimed, *below}


def _layout(outline: Outline, name: str, entries: list[Entry], unit: str) -> Layout:
    table, _, value = name.partition(".")
    sites, cells, numbers, headers = map(list, zip(*entries, strict=True))
    columns = [
        Column(TABLES[table].fields["site"], sites, numbers, "", headers),
        Column(TABLES[table].fields[value], cells, numbers, unit, headers),
    ]
    return Layout(outline.grid.name, table, columns, outline.grid.cells.separator, "site")


def _amounts(
    outline: Outline, name: str, label: str, entries: list[Entry], names: Names
) -> list[Layout]:
    by_name: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        # A plant's or a warehouse's capacity is the site's own.
        own = name == SUPPLY and names.kinds_of(entry[:1]) - {"farm", "supplier"}
        if not is_blank(entry[1]):
            by_name["sites.capacity" if own else name].append(entry)
    for target in by_name:
        table, _, value = target.partition(".")
        outline.tell("notice", f"“{label}” was read as {value} in {table}.")
    layouts = [_layout(outline, n, found, unit_in(label)) for n, found in by_name.items()]
    return [replace(layout, beside_sites=True) for layout in layouts]


def lay_out_margins(outline: Outline, rows: list[int], names: Names) -> list[Layout]:
    """The tables in the margins, and the sites too if nothing else lists them."""
    keys = {m.name: s for s, m in outline.meanings.items() if m.name in TABLES["lanes"].keys}
    down = next((end for end in ENDS if end in keys), None)
    if outline.across not in ENDS or not down:
        return []
    sites, numbers = keys[down].cells, outline.numbers
    across = [strip for strip in outline.spread if not is_total(strip.header)]
    margins = [
        (m.name, s.header, down, [(sites[r], s.cells[r], numbers[r], s.header) for r in rows])
        for s, m in outline.meanings.items()
        if m.name in END_OF
    ]
    for row, name in margin_rows(keys[down], names).items():
        entries = [(s.raw_header, s.cells[row], numbers[row], s.header) for s in across]
        margins.append((name, shown(sites[row]), outline.across, entries))
    layouts = []
    for name, label, end, entries in margins:
        if END_OF[name] != end or len(keys) > 1:
            cause = f"it runs along the {end}s" if len(keys) == 1 else "the rows have several keys"
            message = f"“{label}” cannot be read as {name}, as {cause}."
            remedy = "Move it to a sheet of its own."
            outline.report.add(Problem("error", message, remedy, outline.grid.name))
            continue
        layouts += _amounts(outline, name, label, entries, names)
        kind = _KINDS.get(name)
        if kind and entries and not names.of["sites"] and is_tableau(outline, names):
            listed = [(site, kind, number, header) for site, _, number, header in entries]
            layouts.append(replace(_layout(outline, "sites.kind", listed, ""), kind=kind))
            outline.tell("notice", f"No sheet lists sites, so each {end} was taken for a {kind}.")
    return layouts
