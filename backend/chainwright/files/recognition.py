"""Decides which table each sheet holds: by the user's mapping, its name, or else its headers."""

from collections.abc import Sequence
from dataclasses import replace

from chainwright.files.fitting import fit
from chainwright.files.grids import Grid
from chainwright.files.headings import in_one_tier
from chainwright.files.layout import Column, Layout, unknown
from chainwright.files.mapping import Mapping, SheetMapping, check_mapping, counterparts, suits
from chainwright.files.matrices import Unclear, find_matrix
from chainwright.files.names import Names, names_from
from chainwright.files.outlines import Outline, find_columns, settle_columns
from chainwright.files.rivals import settle_rivals
from chainwright.files.settings_layout import heads_settings, lay_out_settings
from chainwright.files.sheets import Cells, Sheet
from chainwright.files.site_sheets import find_site_columns, lay_out_sites, table_across
from chainwright.files.subtotals import continued_keys, without_subtotals
from chainwright.files.tableaus import claim_margins, release_margins
from chainwright.files.unfolding import unfold
from chainwright.files.vocabulary import (
    GUIDE_SHEET,
    is_default_name,
    is_notes,
    kind_named,
    loose,
    misspelt,
    table_named,
    tables_mentioned,
    words_of,
)
from chainwright.network.fields import TABLES
from chainwright.network.problems import InvalidNetwork, Problem, Report
from chainwright.network.tables import Network
from chainwright.wording import counted


def _key_in_name(outline: Outline, layout: Layout, names: Names) -> Layout:
    """“Demand Apples” is the demand for apples, if no column says otherwise."""
    said = [
        (rest, place)
        for text, place in (
            (outline.grid.name, "name"),
            (outline.grid.title(outline.top or 0), "title"),
        )
        for words in [words_of(text)]
        for rest in (text, " ".join(words[1:]), " ".join(words[:-1]))
    ]
    for rest, place in said:
        for key in ("product", "scenario"):
            free = key in outline.fields and key not in layout.keys and layout.columns
            if free and loose(rest) in names.of[f"{key}s"] and not table_named(rest):
                numbers = layout.columns[0].row_numbers
                column = Column(outline.fields[key], [rest] * len(numbers), numbers, implied=True)
                outline.tell("notice", f"The {key} “{rest}” was taken from the sheet's {place}.")
                return replace(layout, columns=[*layout.columns, column])
    return layout


def _sketch(outline: Outline, table: str, names: Names) -> Outline:
    """Finds what the columns would be if the sheet held the table."""
    outline = Outline(
        outline.grid, outline.chosen, table, None, outline.kind, outline.exact, outline.guessed
    )
    if table == "settings" or not outline.grid.rows:
        return outline
    if outline.chosen.across != "":
        across = table_across(outline) if table == "sites" else table
        outline.grid = in_one_tier(outline.grid, across, names)
    find_columns(outline, table, names)
    if table == "lanes":
        claim_margins(outline, names)
    if table == "sites":
        find_site_columns(outline, names)
    try:
        find_matrix(outline, table, names)
    except Unclear as doubt:
        outline.tell("error", *doubt.args)
    if table == "lanes":
        release_margins(outline)
    return outline


def _lay_out(outline: Outline, names: Names) -> Outline:
    grid, table = outline.grid, outline.table
    if table is None or outline.report.errors:
        return outline
    if table == "settings":
        outline.layouts = [lay_out_settings(grid.name, grid.cells, outline.chosen, outline.report)]
    elif table == "sites":
        outline.layouts = lay_out_sites(outline)
    else:
        margins: list[Layout] = []
        if outline.across and outline.value:
            layout, *margins = unfold(outline, table, outline.across, outline.value, names)
        else:
            columns = [
                Column(outline.fields[name], strip.cells, outline.numbers, match.unit)
                for name, (match, strip) in settle_columns(outline).items()
            ]
            layout = Layout(grid.name, table, columns, grid.cells.separator)
            outline.report.add(*continued_keys(layout))
        outline.layouts = [_key_in_name(outline, layout, names), *margins]
    return outline


def _recognise(outline: Outline, names: Names) -> Outline:
    """The outline of a sheet whose name says too little, if it fits only one table."""
    grid = outline.grid
    if not grid.rows or misspelt(grid.name, TABLES):
        return outline
    outline = replace(outline, guessed=True)
    if heads_settings(grid.opening[grid.wide_rows[0]]):
        return _sketch(outline, "settings", names)
    said = tables_mentioned(f"{grid.name} {grid.title(grid.wide_rows[0])}")
    said = [table for table in said if not TABLES[table].naming_key][:1]
    candidates = [
        table
        for table, spec in TABLES.items()
        if table != "settings" and names.planner in (None, *spec.planners)
    ]
    for tables in (said, candidates):
        trial = replace(outline, guessed=tables is not said)
        sketches = [_sketch(trial, t, names) for t in tables if suits(outline.chosen, t)]
        fits = {sketch: fit(sketch, names, tables is said) for sketch in sketches}
        best = [sketch for sketch, score in fits.items() if score == max(fits.values()) > 1]
        if len(best) > 1:  # sites without a kind are the lesser reading
            best = [s for s in best if s.table != "sites" or s.kind or "kind" in s.claimed]
        if len(best) == 1:
            best[0].guessed = True
            return best[0]
        if best:
            either = " or ".join(sketch.table or "" for sketch in best)
            message = f"This sheet could hold {either}, and was left out."
            outline.tell("warning", message, "Name it for its table, or choose it in the mapping.")
    return outline


def _as_tableau(outline: Outline, names: Names) -> Outline | None:
    """A sheet named “Growers” may be a whole tableau, whose last row is the customers' demand."""
    last = outline.grid.rows[-1][0] if outline.grid.rows and not outline.chosen.kind else ""
    match = table_named(last) if isinstance(last, str) else None
    if not match or match.name != "demand":
        return None
    found = _recognise(replace(outline, table=None, kind=None, report=Report()), names)
    return found if found.table == "lanes" else None


def _start(sheet: Sheet, chosen: SheetMapping) -> Outline:
    """What the mapping and the name say. A sheet is loaded only if it may hold a table."""
    match = table_named(sheet.name)
    kind = chosen.kind or (None if match else kind_named(sheet.name))
    table = chosen.table if chosen.table is not None else "sites" if kind else match and match.name
    notes = is_notes(sheet.name) or sheet.name == GUIDE_SHEET
    wanted = bool(table) or (table is None and not notes)
    outline = Outline(Grid(sheet.name, Cells([])), chosen, table or None)
    outline.kind = kind if table == "sites" else None
    outline.exact = bool(match and match.exact and match.name == table)
    outline.guessed = wanted and not table
    try:
        if wanted:
            whole = Grid(sheet.name, sheet.load())
            outline.grid = without_subtotals(whole)
            outline.subtotals = len(whole.rows) - len(outline.grid.rows)
    except InvalidNetwork as refused:
        if table:
            raise
        outline.failure = refused
    return outline


def _leave_out(outline: Outline, found: set[str | None]) -> None:
    name = outline.grid.name
    place = Problem("notice", "This sheet was left out, as you chose.", "", name)
    if outline.chosen.table == "":
        outline.report.add(place)
    elif outline.failure:
        cause = outline.failure.report.errors[0]
        outline.report.add(
            Problem("warning", f"{cause.message} It was left out.", cause.remedy, name)
        )
    elif is_default_name(name) and not outline.grid.rows:
        return  # a new workbook comes with these
    elif name != GUIDE_SHEET and not outline.report.problems:
        absent = [table for table in TABLES if table not in found]
        outline.report.add(unknown(name, "table", absent, place))


def outline_sheets(
    sheets: Sequence[Sheet], mapping: Mapping | None, base: Network | None
) -> list[Outline]:
    """What is made of each sheet."""
    entries = mapping.sheets if mapping else {}
    for name, chosen in entries.items():
        check_mapping(name, chosen, chosen.table)
    called = counterparts([sheet.name for sheet in sheets], entries)
    starts = [
        _start(sheet, entries[called[sheet.name]] if sheet.name in called else SheetMapping())
        for sheet in sheets
    ]

    def outlined(start: Outline, names: Names) -> Outline:
        start = replace(start, report=Report())
        if start.kind and start.chosen.table is None and (tableau := _as_tableau(start, names)):
            return tableau
        if start.table:
            check_mapping(start.grid.name, start.chosen, start.table)
            return _sketch(start, start.table, names)
        outline = _recognise(start, names) if start.guessed else start
        if outline.table:
            check_mapping(start.grid.name, start.chosen, outline.table)
        return outline

    # The plain tables come first, because their names explain the matrices and nameless sheets.
    names = names_from(base, [])
    for _ in range(2):
        first = [outlined(start, names) for start in starts]
        plain = [_lay_out(o, names) for o in first if not o.spread or o.table == "sites"]
        names = names_from(base, [layout for outline in plain for layout in outline.layouts])
        if not any(outline.guessed or outline.report.errors for outline in first):
            break
    outlines = [_lay_out(outlined(start, names), names) for start in starts]
    settle_rivals(outlines, names)
    found = {outline.table for outline in outlines}
    for start, outline in zip(starts, outlines, strict=True):
        if outline.table and start.subtotals:
            message = f"{counted(start.subtotals, 'row')} of subtotals: left out."
            outline.tell("notice", f"{message} Each group's name holds for all its rows.")
        if not outline.table:
            _leave_out(outline, found)
        elif outline.guessed:
            outline.tell("notice", f"This sheet was read as {outline.table}, by its headers.")
    return outlines
