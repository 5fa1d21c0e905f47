"""Workbooks (xlsx, xlsm, xls and ods), as sheets."""

import io
from collections.abc import Callable
from functools import partial
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum

from chainwright.files.kinds import damage_refused, locked
from chainwright.files.ods_parts import inspect_ods
from chainwright.files.separators import with_separators
from chainwright.files.sheets import Cells, Raw, Sheet, Unseen
from chainwright.files.xls_parts import inspect_xls
from chainwright.files.xlsx_parts import XlsxParts

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
Inspect = Callable[[str], Unseen]


def _cells(book: CalamineWorkbook, inspect: Inspect, file: str, name: str) -> Cells:
    with damage_refused(file):
        unseen = inspect(name)
        sheet = book.get_sheet_by_name(name)
        rows: list[list[Raw]] = sheet.to_python(skip_empty_area=False)
        for (row, column), fault in unseen.faults.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = fault
        ranges = sheet.merged_cell_ranges or ()
        merged = [(top, bottom, column) for (top, column), (bottom, _) in ranges]
        # A key that is merged down holds for each row. Left blank, it would mean "all".
        for top, bottom, column in merged + unseen.merged:
            for below in rows[top + 1 : bottom + 1]:
                if column < min(len(below), len(rows[top])):
                    below[column] = rows[top][column]
    return Cells(rows)


def _opened(name: str, content: bytes, archive: ZipFile | None) -> tuple[CalamineWorkbook, Inspect]:
    """Calamine loads all of an xls or ods workbook on opening it, so those are inspected first."""
    load = partial(CalamineWorkbook.from_filelike, io.BytesIO(content))
    if archive is None:
        in_order, book = inspect_xls(content, name), load()
        return book, dict(zip(book.sheet_names, in_order, strict=True)).__getitem__
    if "xl/workbook.xml" in archive.namelist():
        return load(), XlsxParts(archive).inspect
    by_name = inspect_ods(archive, name)
    return load(), by_name.__getitem__


def workbook_sheets(name: str, content: bytes, archive: ZipFile | None) -> list[Sheet]:
    """`archive` is the same content as a zip, which all but xls are."""
    if archive is None and _ENCRYPTED in content:
        raise locked(name)
    with damage_refused(name):
        book, inspect = _opened(name, content, archive)
    return with_separators(
        [
            Sheet(sheet.name, partial(_cells, book, inspect, name, sheet.name))
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    )
