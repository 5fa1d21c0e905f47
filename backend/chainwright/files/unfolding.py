"""Turns a matrix into a long table, with a row for each filled cell."""

from collections.abc import Mapping, Sequence

from chainwright.files.footers import FOOTNOTE
from chainwright.files.grids import DASHES, Strip
from chainwright.files.headings import ENDS, Heading
from chainwright.files.layout import Column, Layout
from chainwright.files.names import Names, count_in
from chainwright.files.outlines import Outline, settle_columns
from chainwright.files.sheets import Raw, is_blank, quoted, shown
from chainwright.files.tableaus import END_OF, lay_out_margins, margin_rows
from chainwright.files.vocabulary import Match, is_total, loose, unit_in
from chainwright.network.fields import TABLES
from chainwright.network.problems import Problem, Severity
from chainwright.wording import listing


def _data_rows(outline: Outline, keys: Sequence[Strip], names: Names) -> list[int]:
    """The rows that are not totals or footnotes."""
    named = names.every
    totals = [
        {c for c in set(strip.cells) if is_total(shown(c)) and loose(shown(c)) not in named}
        for strip in keys
    ]
    margins = margin_rows(keys[0], names) if keys and outline.across in ENDS else {}
    kept: list[int] = []

    def tell(index: int, severity: Severity, message: str, remedy: str = "") -> None:
        place = (outline.grid.name, outline.numbers[index])
        outline.report.add(Problem(severity, message, remedy, *place))

    for index, labels in enumerate(zip(*(strip.cells for strip in keys), strict=True)):
        if index in margins:
            continue
        if any(label in found for label, found in zip(labels, totals, strict=True)):
            tell(index, "notice", "This row of totals was left out.")
        elif all(is_blank(strip.cells[index]) for strip in outline.spread):
            if FOOTNOTE.match(quoted(labels[0])):
                tell(index, "notice", "This footnote was left out.")
        else:
            if is_blank(labels[0]) and kept and not is_blank(keys[0].cells[kept[-1]]):
                message = "This row's first key is blank, so it applies to all."
                remedy = "If it continues the row above, fill it in. If it is a total, delete it."
                tell(index, "warning", message, remedy)
            kept.append(index)
    return kept if keys else list(range(len(outline.numbers)))


def _is_gap(cell: Raw) -> bool:
    return isinstance(cell, str) and (not (text := cell.strip()) or text in DASHES)


def _filled_rows(strips: list[Strip], rows: Sequence[int], other_end: Strip | None) -> set[int]:
    filled = {row for strip in strips for row in rows if not _is_gap(strip.cells[row])}
    if other_end:  # the diagonal of a square matrix
        zeros = [row for row in filled if strips[0].cells[row] in (0, "0")]
        site = loose(strips[0].header)
        filled -= {row for row in zeros if loose(shown(other_end.cells[row])) == site}
    return filled


def unfolded(
    outline: Outline,
    table: str,
    left: Mapping[str, tuple[Match, Strip]],
    headings: Mapping[Strip, Heading],
    rows: Sequence[int],
) -> list[Column]:
    """The long table's columns. Those across that have the same keys share a row of it."""
    fields = TABLES[table].fields
    groups: dict[object, dict[str | None, Strip]] = {}
    for strip, heading in headings.items():
        group = groups.setdefault(frozenset(heading.keys.items()), {})
        if group.setdefault(heading.value, strip) is not strip:
            message = f"This says the same as “{group[heading.value].header}”."
            outline.tell("error", message, "Leave one out.", strip.header)
    ends = (left[end][1] for end in ENDS if end in left and outline.across in ENDS)
    other_end = next(ends, None)
    spans = [(g, _filled_rows(list(g.values()), rows, other_end)) for g in groups.values()]
    firsts = [next(iter(group.values())) for group, _ in spans]
    cells = [(row, n) for row in rows for n, (_, filled) in enumerate(spans) if row in filled]
    if not cells:
        return []
    numbers = [outline.numbers[row] for row, _ in cells]
    columns = [
        Column(fields[name], [strip.cells[row] for row, _ in cells], numbers, match.unit)
        for name, (match, strip) in left.items()
    ]
    top, above = [outline.header_row or 0] * len(cells), [firsts[n].header for _, n in cells]
    for key in headings[firsts[0]].keys:
        labels = [headings[strip].keys[key] for strip in firsts]
        columns.append(Column(fields[key], [labels[n] for _, n in cells], top, "", above))
    for value, unit in {heading.value: heading.unit for heading in headings.values()}.items():
        strips = [group.get(value) for group, _ in spans]
        raws = [own.cells[row] if (own := strips[n]) else "" for row, n in cells]
        headers = [own.header if (own := strips[n]) else "" for _, n in cells]
        if len(spans) < len(headings):
            raws = ["" if _is_gap(raw) else raw for raw in raws]
        columns.append(Column(fields[value or ""], raws, numbers, unit, headers))
    return columns


def leave_out_totals(outline: Outline) -> None:
    for strip in outline.open_strips:
        if is_total(strip.header):
            outline.tell("notice", "This column of totals was left out.", "", strip.header)
            outline.corrected[strip] = ""


def described(headings: Mapping[Strip, Heading], down: Sequence[str]) -> str:
    values = listing(list(dict.fromkeys(heading.value or "" for heading in headings.values())))
    across = listing(list(next(iter(headings.values())).keys))
    keys = f"{listing(list(down))} down, " * bool(down) + f"{across} across"
    return f"a matrix of {values}, with {keys}. A blank cell or a dash gives no row."


def unfold(outline: Outline, table: str, across: str, value: str, names: Names) -> list[Layout]:
    """The matrix as a long table, and then any tables in its margins."""
    fields, grid = outline.fields, outline.grid
    leave_out_totals(outline)
    corner = next(strip for strip in outline.strips if not strip.empty)
    if corner in outline.open_strips and len(corner.sample) == 1:
        outline.corrected[corner] = ""  # the label of the only row, as “Amount”
    left = {name: claim for name, claim in settle_columns(outline).items() if name not in END_OF}
    keys = {name: strip for name, (_, strip) in left.items() if fields[name].key}
    rows = _data_rows(outline, list(keys.values()), names)

    def label(raw: Raw) -> Raw:
        counted = count_in(raw) if fields[across].type == "whole" else None
        return raw if counted is None else counted

    unit = unit_in(corner.header) or unit_in(grid.title(outline.top or 0)) or unit_in(grid.name)
    headings = outline.headings or {
        strip: Heading({across: label(strip.raw_header)}, value, unit) for strip in outline.spread
    }
    columns = unfolded(outline, table, left, headings, rows)
    outline.tell("notice", f"This was read as {described(headings, list(keys))}")
    layout = Layout(grid.name, table, columns, grid.cells.separator, across)
    return [layout, *lay_out_margins(outline, rows, names)]
