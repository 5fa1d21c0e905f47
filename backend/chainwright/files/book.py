"""The look that every workbook we write shares, over XlsxWriter."""

import io
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from typing import Any

import xlsxwriter

MOST_ROWS = 1_048_575  # that Excel holds under a header
MOST_COLUMNS = 16_384
_ERRORS = ("#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")
_A4, _PORTRAIT_CHARACTERS = 9, 105
_ACCENT, _MUTED = "#0f766e", "#5b6b76"
_HEADER = {"bold": True, "font_color": "white", "bg_color": _ACCENT, "valign": "vcenter"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 18, "font_color": _ACCENT},
    "header": _HEADER,
    "number_header": _HEADER | {"align": "right", "indent": 2},  # clear of the filter's button
    "indented_header": _HEADER | {"indent": 1},
    "indented": {"indent": 1},
    "label": {"bold": True, "valign": "top"},
    "lead": {"bold": True, "font_size": 12, "text_wrap": True, "valign": "top"},
    "prose": {"text_wrap": True, "valign": "top"},
    "muted": {"font_color": _MUTED, "text_wrap": True, "valign": "top"},
    "text": {"num_format": "@"},  # so that Excel leaves a typed 022 alone
    "amount": {"num_format": "#,##0.00"},
    "total": {"num_format": "#,##0.00", "bold": True, "top": 1},
    "percent": {"num_format": "0.00%"},
    "left": {"align": "left", "valign": "top"},
    "right": {"align": "right"},
    "link": {"font_color": _ACCENT, "underline": 1, "valign": "top"},
}
_MARKS: dict[str, dict[str, Any]] = {
    "error": {"bg_color": "#fecaca", "font_color": "#7f1d1d", "valign": "top"},
    "warning": {"bg_color": "#fde68a", "font_color": "#713f12", "valign": "top"},
    "notice": {"bg_color": "#dbeafe", "font_color": "#1e3a8a", "valign": "top"},
}
_STYLES |= _MARKS | {
    f"{mark} {kind}".strip(): _MARKS.get(mark, {}) | {"num_format": form}
    for mark in ("", *_MARKS)
    for kind, form in (("text", "@"), ("date", "yyyy-mm-dd"))
}


class _Exact(float):
    """XlsxWriter formats 16 digits, and some floats need 17 to come back the same."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).upper()


def _widest(cells: Sequence[object]) -> int:
    """In characters. A number that is too wide for its column would show as ###."""
    largest = max((abs(cell) for cell in cells if isinstance(cell, int | float)), default=0)
    return max([len(f"{largest:,.2f}"), *(len(cell) for cell in cells if isinstance(cell, str))])


class Book:
    def __init__(self) -> None:
        self._stream = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        self.styles = {name: self._book.add_format(style) for name, style in _STYLES.items()}

    def _sheet(self, name: str) -> Any:
        """It prints one page wide, with its name and the page's number at the foot."""
        sheet = self._book.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def page(self, name: str, widths: Sequence[float]) -> Any:
        """A sheet for reading, without grid lines."""
        sheet = self._sheet(name)
        sheet.hide_gridlines(2)
        for position, width in enumerate(widths):
            sheet.set_column(position, position, width)
        return sheet

    def plain(self, name: str, widths: Sequence[float]) -> Any:
        """A sheet for editing."""
        sheet = self.page(name, widths)
        sheet.hide_gridlines(0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def put(self, sheet: Any, row: int, column: int, cell: object, style: str = "") -> None:
        """Text is always written as text, so that a name is never taken for a formula or link."""
        if isinstance(cell, bool):
            cell = "yes" if cell else "no"
        if isinstance(cell, int | float):
            sheet.write_number(row, column, _Exact(cell), self.styles.get(style))
        elif cell is not None:
            sheet.write_string(row, column, str(cell), self.styles.get(style))

    def put_as_typed(self, sheet: Any, row: int, column: int, cell: object, mark: str) -> None:
        """A cell of the user's, which keeps its type. `mark` is a severity, or nothing."""
        if isinstance(cell, datetime) and cell.time() == time():
            cell = cell.date()
        if cell == "":
            sheet.write_blank(row, column, None, self.styles.get(mark))
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell, self.styles.get(mark))
        elif type(cell) is date and cell.year > 1900:
            sheet.write_datetime(row, column, cell, self.styles[f"{mark} date".strip()])
        elif isinstance(cell, int | float) and abs(cell) < 1e16:
            self.put(sheet, row, column, cell, mark)
        else:
            text = str(cell).encode(errors="replace").decode()
            self.put(sheet, row, column, text, f"{mark} text".strip())

    def put_error(self, sheet: Any, row: int, column: int, error: str, style: str) -> None:
        error = error if error in _ERRORS else _ERRORS[0]
        sheet.write_formula(row, column, f"={error}", self.styles.get(style), error)

    def table(
        self, name: str, columns: Mapping[str, Sequence[object]], styles: Mapping[str, str]
    ) -> Any:
        """A sheet with a header that stays in view and filters. `styles` are by column."""
        sheet = self._sheet(name)
        across = 0
        for position, (header, cells) in enumerate(columns.items()):
            sample = [cell for cell in cells[:500] if cell is not None]
            numeric = bool(sample) and all(type(cell) in (int, float) for cell in sample)
            width = min(max(_widest(cells) + 3, len(header) + 6, 12), 60)
            across += width
            # Text keeps its distance from numbers in the column before it.
            style = styles.get(header, "" if numeric or not position else "indented")
            sheet.set_column(position, position, width, self.styles.get(style))
            heading = "indented_header" if style == "indented" else "header"
            self.put(sheet, 0, position, header, "number_header" if numeric else heading)
            for row, cell in enumerate(cells, 1):
                self.put(sheet, row, position, cell)
        sheet.set_row(0, 22)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        if across > _PORTRAIT_CHARACTERS:
            sheet.set_landscape()
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        if length := max(map(len, columns.values()), default=0):
            sheet.autofilter(0, 0, length, len(columns) - 1)
        return sheet

    def to_bytes(self) -> bytes:
        self._book.close()
        return self._stream.getvalue()
