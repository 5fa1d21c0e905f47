"""Headers that say several things at once: “Qty W1”, or a product in a tier above its weeks."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

from chainwright.files.grids import Grid, Strip, is_number
from chainwright.files.names import Names
from chainwright.files.sheets import Raw, is_blank, shown
from chainwright.files.vocabulary import (
    field_named,
    is_notes,
    is_total,
    loose,
    table_named,
    unit_in,
)
from chainwright.network.fields import TABLES
from chainwright.network.periods import parse_label

ENDS = ("origin", "destination")
_BETWEEN = re.compile(r"\s+[-/|]\s+|[\s_:]+")
_MOST_WORDS = 8
_TIERS_WITHIN_ROWS = 10


@dataclass(frozen=True)
class Heading:
    """What a column across a matrix holds."""

    keys: dict[str, Raw] = field(default_factory=dict)
    value: str | None = None
    unit: str = ""


def _simple(text: str, table: str, names: Names) -> Heading | None:
    """A key's value, or a value's name. “P1” is a product if one is called so."""
    fields = TABLES[table].fields
    keys = [key for key in fields.values() if key.key and key.column not in ENDS]
    for key in sorted(keys, key=lambda key: not key.refers_to):
        if key.type != "whole" and names.fits(key, text):
            return Heading({key.column: text})
    match = field_named(table, text)
    if not match and table == "demand" and (said := table_named(text)) and said.name == table:
        return Heading({}, "quantity")  # “Forecast”, or “Orders”
    return Heading({}, match.name, match.unit) if match and not fields[match.name].key else None


def _parsed(words: Sequence[str], table: str, names: Names) -> Heading | None:
    if not words:
        return Heading()
    for length in range(len(words), 0, -1):
        first = _simple(" ".join(words[:length]), table, names)
        if not first or not (rest := _parsed(words[length:], table, names)):
            continue
        if not (first.value and rest.value) and first.keys.keys().isdisjoint(rest.keys):
            return Heading(first.keys | rest.keys, first.value or rest.value)
    return None


def heading_of(header: str, table: str, names: Names) -> Heading | None:
    outside, _, inside = header.removesuffix(")").partition("(")
    if inside and (both := _parsed([outside.strip(), inside], table, names)):
        return both
    if whole := _simple(header, table, names):
        return whole
    unit = unit_in(header)
    words = _BETWEEN.split(re.sub(rf"[(\[]{re.escape(unit)}[)\]]", " ", header).strip())
    found = _parsed(words, table, names) if 0 < len(words) <= _MOST_WORDS else None
    return replace(found, unit=unit) if found else None


def headings_of(strips: Iterable[Strip], table: str, names: Names) -> dict[Strip, Heading]:
    """Of the columns of numbers whose headers name the most keys, and the same ones."""
    found = {
        strip: heading
        for strip in strips
        if strip.holds_numbers and (heading := heading_of(strip.header, table, names))
    }
    keys = max((set(heading.keys) for heading in found.values()), key=len, default=set())
    found = {
        strip: heading for strip, heading in found.items() if keys and set(heading.keys) == keys
    }
    # A lone “Cost 2026” tells the age of a price list, not the one period that it holds for.
    return {} if len(found) == 1 and keys == {"period"} and table != "demand" else found


def _dated(upper: str, lower: str) -> str | None:
    """“Jan 2027”, for a month, quarter or week below its year."""
    labels = (f"{lower} {upper}", f"{upper} {lower}") if re.fullmatch(r"\d{4}", upper) else ()
    return next(filter(parse_label, labels), None)


def _joined(uppers: list[Raw], lowers: list[Raw], table: str, names: Names) -> list[Raw] | None:
    """The one row of headers that two tiers amount to, if that is what they are."""
    row: list[Raw] = []
    spans: list[str] = []
    group = ""
    for upper, lower in zip_longest(uppers, lowers, fillvalue=""):
        above, below = shown(upper), shown(lower)
        group = above or (group if spans else "")
        if not below or loose(above) == loose(below) or is_notes(below):
            row.append(lower if below else upper)
            group = ""
        elif is_total(below) or is_total(group):
            row.append(f"{below if is_total(group) else group} Total".strip())
        elif group and (label := _dated(group, below)):
            row.append(label)
            spans.append(group)
        elif group and _parsed([group, below], table, names):
            row.append(f"{group} {below}")
            spans.append(group)
        elif above or spans or is_number(lower) or below.casefold() in names.every:
            return None
        else:
            row.append(lower)
    sole = _simple(spans[0], table, names) if len(set(spans)) == 1 else None
    is_title = sole and sole.value and sum(not is_blank(upper) for upper in uppers) == 1
    return row if any(a == b for a, b in pairwise(spans)) and not is_title else None


def in_one_tier(grid: Grid, table: str, names: Names) -> Grid:
    """The sheet with any two tiers of headers joined, in the row of the lower."""
    for index, (uppers, lowers) in enumerate(pairwise(grid.rows[:_TIERS_WITHIN_ROWS])):
        if row := _joined(uppers, lowers, table, names):
            rows, first = list(grid.cells.rows), grid.cells.first_row
            rows[grid.numbers[index] - first], rows[grid.numbers[index + 1] - first] = [], row
            return Grid(grid.name, replace(grid.cells, rows=rows))
        if index in grid.wide_rows and any(map(is_number, lowers)):
            break  # the data have begun
    return grid
