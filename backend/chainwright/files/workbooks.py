"""Workbooks (xlsx, xlsm, xls and ods), as sheets."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from chainwright.files.sheets import Cells, Raw, Sheet
from chainwright.files.xlsx_parts import XlsxParts
from chainwright.network.problems import InvalidNetwork, Problem, Report, refusal

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
# The xls records of an error value, and of a formula whose result is one.
_XLS_ERROR = re.compile(rb"(?s)\x05\x02\x08\x00.{7}\x01|\x06\x00.{8}\x02\x00.\x00{3}\xff\xff")


def locked(name: str) -> InvalidNetwork:
    return refusal(f"{name} is protected by a password.", "Save a copy without the password.")


@contextmanager
def damage_refused(name: str) -> Iterator[None]:
    """Parsers fail on a damaged file in too many ways to list, and a Rust panic is no Exception."""
    try:
        yield
    except (InvalidNetwork, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise locked(name) from None
    except BaseException as error:
        remedy = "Save it again, or export it anew, and check that it opens."
        raise refusal(f"{name} is damaged or cut short.", remedy) from error


def _cells(book: CalamineWorkbook, parts: XlsxParts | None, file: str, name: str) -> Cells:
    with damage_refused(file):
        faults = parts.inspect(name) if parts else {}
        sheet = book.get_sheet_by_name(name)
        rows: list[list[Raw]] = sheet.to_python(skip_empty_area=False)
        for (row, column), fault in faults.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = fault
        # A key that is merged down holds for each row. Left blank, it would mean "all".
        for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
            for below in rows[top + 1 : bottom + 1]:
                if column < min(len(below), len(rows[top])):
                    below[column] = rows[top][column]
    return Cells(rows)


def _hides_errors(content: bytes, archive: ZipFile | None) -> bool:
    if archive is None:
        return bool(_XLS_ERROR.search(content))
    is_ods = "content.xml" in archive.namelist()
    return is_ods and b'value-type="error"' in archive.read("content.xml")


def workbook_sheets(
    name: str, content: bytes, archive: ZipFile | None, report: Report
) -> list[Sheet]:
    """`archive` is the same content as a zip, which all but xls are."""
    if archive is None and _ENCRYPTED in content:
        raise locked(name)
    with damage_refused(name):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        parts = XlsxParts(archive) if archive and "xl/workbook.xml" in archive.namelist() else None
        if _hides_errors(content, archive):
            message = f"{name} has cells with errors such as #N/A, which read as blanks."
            report.add(Problem("warning", message, "Save it as .xlsx to have each one named."))
    return [
        Sheet(sheet.name, partial(_cells, book, parts, name, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]
