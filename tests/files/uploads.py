"""Files made in memory, as other programs than ours write them."""

import io
import zipfile

import openpyxl
import pytest

from chainwright.files import read_uploads
from chainwright.network.problems import InvalidNetwork


def read_csv(**tables):
    return read_uploads(
        [(f"{n}.csv", t if isinstance(t, bytes) else t.encode()) for n, t in tables.items()]
    )


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def read_workbook(edit=None, **sheets):
    return read_uploads([("network.xlsx", workbook(edit, **sheets))])


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def refusal_of(name, content):
    with pytest.raises(InvalidNetwork) as refused:
        read_uploads([(name, content)])
    return str(refused.value)


def places(report):
    return [(p.severity, p.sheet, p.row, p.column) for p in report.ordered()]
