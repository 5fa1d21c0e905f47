"""A report as the user's own tables, with each faulty cell marked where it stood."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from chainwright.files.book import MOST_COLUMNS, MOST_ROWS, Book
from chainwright.files.mapping import SheetSurvey, Survey
from chainwright.files.reading import Opened, Uploads
from chainwright.files.separators import NOTE_ROW, separators_note
from chainwright.files.sheets import Cells, Fault, Raw, is_blank, quoted, shown
from chainwright.files.vocabulary import GUIDE_SHEET, field_named
from chainwright.network.problems import InvalidNetwork, Problem, Report
from chainwright.wording import counted

Place = tuple[int, int]  # a row and a column, from 0
_LONGEST_TITLE = 31
_NOT_IN_TITLES = re.compile(r"[\[\]:*?/\\\x00-\x1f']")
_LIST_WIDTHS = {"Severity": 11, "Sheet": 18, "Cell": 9, "Column": 18, "Value": 20}
_LIST_WIDTHS |= {"Problem": 60, "Remedy": 60}
_MOST_LINKS = 65_000  # that Excel allows in a sheet


def marked_workbook(files: Uploads | Opened, report: Report, survey: Survey | None) -> bytes:
    """The uploaded sheets as one workbook, which can be mended and uploaded in their place."""
    book, problems = Book(), report.ordered()
    # The reader passes over a sheet of this name in silence.
    front = book.page(GUIDE_SHEET, list(_LIST_WIDTHS.values()))
    surveyed = {sheet.name: sheet for sheet in survey.sheets} if survey else {}
    titles = {GUIDE_SHEET.casefold()}
    links: dict[Problem, tuple[str, Place]] = {}
    left_out, separators = [], {}
    for name, cells in _sheets(files if isinstance(files, Opened) else Opened(files)):
        if len(cells.rows) > MOST_ROWS or max(map(len, cells.rows), default=0) > MOST_COLUMNS:
            left_out.append(name)
            continue
        found = surveyed.get(name)
        title = _title(name, (found.kind or found.table) if found else None, titles)
        marks: dict[Place, list[Problem]] = defaultdict(list)
        for problem in problems:
            if problem.sheet == name and problem not in links:
                place = _place(problem, cells, found)
                marks[place].append(problem)
                links[problem] = title, place
        _copy(book, title, cells, marks)
        separators[title] = cells.separator
    book.put(front, NOTE_ROW, 0, separators_note(separators))
    _list_problems(book, front, report, links, left_out)
    return book.to_bytes()


def _sheets(files: Opened) -> Iterator[tuple[str, Cells]]:
    """Those that can be read. The report says what is wrong with the others."""
    with suppress(InvalidNetwork):
        for sheet in files.sheets:
            with suppress(InvalidNetwork):
                if sheet.name != GUIDE_SHEET and (cells := sheet.load()).rows:
                    yield sheet.name, cells


def _title(name: str, content: str | None, taken: set[str]) -> str:
    """A name that Excel allows, and that still tells the reader what the sheet holds."""
    title = _NOT_IN_TITLES.sub(" ", name).strip() or "Sheet"
    if len(title) > _LONGEST_TITLE:
        title = content or title[:_LONGEST_TITLE]
    stem, copy = title[: _LONGEST_TITLE - 7], 1
    while title.casefold() in taken:
        copy += 1
        title = f"{stem} ({copy})"
    taken.add(title.casefold())
    return title


def _place(problem: Problem, cells: Cells, sheet: SheetSurvey | None) -> Place:
    """The problem's cell, or else its row's first cell, its column's header or the first header."""
    top = (sheet.header_row if sheet else None) or cells.first_row
    number = problem.row or top
    index = min(max(number - cells.first_row, 0), len(cells.rows) - 1)
    row = cells.rows[index]
    filled = [position for position, cell in enumerate(row) if not is_blank(cell)]
    columns = sheet.columns if sheet and problem.column else []
    named = [c.position for c in columns if c.field == problem.column] or [
        c.position for c in columns if quoted(c.header) == problem.column
    ]
    if sheet and sheet.table == "settings" and len(named) != 1:
        named = [p + 1 for p in filled if _is_setting(row[p], problem.column)]
    if len(named) == 1:
        return index, named[0]
    # A matrix has many columns for one field, so only the value can tell which is meant.
    headers = [c.position for c in columns if quoted(c.header) == problem.value]
    holding = [p for p in filled if _holds(row[p], problem.value)]
    if holding or not headers:
        return index, ([p for p in holding if p in named] or holding or filled or [0])[0]
    return top - cells.first_row, headers[0]


def _is_setting(cell: Raw, name: str | None) -> bool:
    match = field_named("settings", shown(cell))
    return name is not None and name in (quoted(cell), match and match.name)


def _holds(cell: Raw, value: str | None) -> bool:
    with suppress(ValueError):
        return f"{float(shown(cell).replace(',', '.')):.12g}" == value or quoted(cell) == value
    return quoted(cell) == value


def _copy(book: Book, title: str, cells: Cells, marks: dict[Place, list[Problem]]) -> None:
    widths: dict[int, int] = defaultdict(lambda: 12)
    for row in cells.rows[:200]:
        for position, cell in enumerate(row):
            widths[position] = min(max(widths[position], len(shown(cell)) + 2), 40)
    sheet = book.plain(title, list(widths.values()))
    for index, row in enumerate(cells.rows):
        for position, cell in enumerate(row):
            if cell != "":
                _put(book, sheet, (index, position), cell, "")
    for (index, position), problems in marks.items():
        row = cells.rows[index]
        cell = row[position] if position < len(row) else ""
        _put(book, sheet, (index, position), cell, problems[0].severity)
        note = "\n\n".join(f"{p.severity.title()}: {p.message} {p.remedy}" for p in problems[:5])
        size = {"width": 320, "height": 40 + 16 * (len(note) // 45 + 2 * len(problems[:5]))}
        sheet.write_comment(index, position, note.strip(), size)
    if any(problems[0].severity == "error" for problems in marks.values()):
        sheet.set_tab_color("#b91c1c")


def _put(book: Book, sheet: Any, place: Place, cell: Raw, style: str) -> None:
    if isinstance(cell, Fault):
        # Written as text, it would come back as a name.
        book.put_error(sheet, *place, cell.value, style)
    else:
        book.put_as_typed(sheet, *place, cell, style)


def _list_problems(
    book: Book,
    sheet: Any,
    report: Report,
    links: dict[Problem, tuple[str, Place]],
    left_out: list[str],
) -> None:
    summary = [f"{counted(len(report.problems) + report.unlisted, 'problem')}."]
    if report.unlisted:
        summary.append(f"{report.unlisted:,} of them repeat those below, and are not marked.")
    if links:
        summary.append("Mend the marked cells, and upload this workbook as it is.")
    summary += [f"“{name}” is too large for a workbook, and is left out." for name in left_out]
    book.put(sheet, 0, 0, "What to mend", "title")
    book.put(sheet, 1, 0, " ".join(summary))
    for position, header in enumerate(_LIST_WIDTHS):
        book.put(sheet, 3, position, header, "header")
    sheet.freeze_panes(4, 0)
    for row, problem in enumerate(report.ordered(), 4):
        book.put(sheet, row, 0, problem.severity, problem.severity)
        words = (problem.sheet, None, problem.column, problem.value, problem.message)
        for position, text in enumerate((*words, problem.remedy), 1):
            book.put(sheet, row, position, text, "prose")
        if problem in links and row < _MOST_LINKS:
            title, place = links[problem]
            cell = xl_rowcol_to_cell(*place)
            target = f"internal:{quote_sheetname(title)}!{cell}"
            sheet.write_url(row, 2, target, book.styles["link"], cell)
        elif problem.row:
            book.put(sheet, row, 2, f"row {problem.row}", "prose")
