"""Turns a matrix into a long table, with a row for each filled cell."""

from collections.abc import Sequence

from chainwright.files.footers import FOOTNOTE
from chainwright.files.grids import DASHES, Strip
from chainwright.files.layout import Column, Layout
from chainwright.files.matrices import ENDS
from chainwright.files.names import Names, count_in
from chainwright.files.outlines import Outline, settle_columns
from chainwright.files.sheets import Raw, is_blank, quoted, shown
from chainwright.files.vocabulary import is_total, loose, unit_in
from chainwright.network.problems import Problem, Severity
from chainwright.wording import listing


def _data_rows(outline: Outline, keys: Sequence[Strip], names: Names) -> list[int]:
    """The rows that are not totals or footnotes."""
    named = names.every
    totals = [
        {c for c in set(strip.cells) if is_total(shown(c)) and loose(shown(c)) not in named}
        for strip in keys
    ]
    kept: list[int] = []

    def tell(index: int, severity: Severity, message: str, remedy: str = "") -> None:
        place = (outline.grid.name, outline.numbers[index])
        outline.report.add(Problem(severity, message, remedy, *place))

    for index, labels in enumerate(zip(*(strip.cells for strip in keys), strict=True)):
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


def _filled_cells(
    outline: Outline, rows: list[int], other_end: Strip | None
) -> list[tuple[int, Strip]]:
    def gives_row(index: int, strip: Strip) -> bool:
        cell = strip.cells[index]
        if isinstance(cell, str) and (not cell.strip() or cell.strip() in DASHES):
            return False
        if other_end and cell in (0, "0"):  # the diagonal of a square matrix
            return loose(shown(other_end.cells[index])) != loose(strip.header)
        return True

    return [(row, strip) for row in rows for strip in outline.spread if gives_row(row, strip)]


def unfold(outline: Outline, table: str, across: str, value: str, names: Names) -> Layout:
    fields, grid = outline.fields, outline.grid
    for strip in outline.open_strips:
        if is_total(strip.header):
            outline.tell("notice", "This column of totals was left out.", "", strip.header)
            outline.corrected[strip] = ""
    corner = next(strip for strip in outline.strips if not strip.empty)
    if corner in outline.open_strips and len(corner.sample) == 1:
        outline.corrected[corner] = ""  # the label of the only row, as “Amount”
    found = settle_columns(outline)
    keys = {name: strip for name, (_, strip) in found.items() if fields[name].key}
    rows = _data_rows(outline, list(keys.values()), names)
    other_end = next((keys[end] for end in ENDS if end in keys), None) if across in ENDS else None
    cells = _filled_cells(outline, rows, other_end)
    numbers = [outline.numbers[row] for row, _ in cells]
    headers = [strip.header for _, strip in cells]

    def label(raw: Raw) -> Raw:
        counted = count_in(raw) if fields[across].type == "whole" else None
        return raw if counted is None else counted

    labels = {strip: label(strip.raw_header) for strip in outline.spread}
    columns = [
        Column(fields[name], [strip.cells[row] for row, _ in cells], numbers, match.unit)
        for name, (match, strip) in found.items()
    ]
    top = [outline.header_row or 0] * len(cells)
    unit = unit_in(corner.header) or unit_in(grid.title(outline.top or 0)) or unit_in(grid.name)
    columns += [
        Column(fields[across], [labels[strip] for _, strip in cells], top, "", headers),
        Column(fields[value], [strip.cells[row] for row, strip in cells], numbers, unit, headers),
    ]
    down = f"{listing(list(keys))} down, " if keys else ""
    message = f"This was read as a matrix of {value}, with {down}{across} across."
    outline.tell("notice", f"{message} A blank cell or a dash gives no row.")
    return Layout(grid.name, table, columns if cells else [], grid.cells.separator, across)
