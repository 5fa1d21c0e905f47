"""OpenDocument and xls workbooks with one sheet, demand, for which no writer is installed."""

import struct

from tests.files.uploads import zipped

ODS = """<office:document-content
 xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet>
<table:table table:name="demand">{}</table:table></office:spreadsheet></office:body>
</office:document-content>"""
END, FREE = 0xFFFFFFFE, 0xFFFFFFFF


def ods_cell(text, attributes=""):
    opening = f'<table:table-cell office:value-type="string" {attributes}>'
    return f"{opening}<text:p>{text}</text:p></table:table-cell>"


def ods(rows, manifest="<manifest/>", repeated=1):
    """A cell is a value, or its XML. The last row stands `repeated` times."""
    body = ""
    for row in rows:
        cells = "".join(c if str(c).startswith("<") else ods_cell(c) for c in row)
        times = repeated if row is rows[-1] else 1
        body += f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": manifest,
            "content.xml": ODS.format(body),
        }
    )


def record(kind, form="", *values):
    return struct.pack(f"<HH{form}", kind, struct.calcsize(f"<{form}"), *values)


def _xls_cell(row, column, cell):
    if cell == "#N/A":
        return record(0x205, "3H2B", row, column, 0, 42, 1)
    if cell == "=1/0":
        return record(0x06, "3H8s6xH", row, column, 0, b"\2\0\7\0\0\0\xff\xff", 0)
    if isinstance(cell, str):
        text = cell.encode("utf-16-le")
        return record(0x204, f"4HB{len(text)}s", row, column, 0, len(cell), 1, text)
    return b"" if cell is None else record(0x203, "3Hd", row, column, 0, cell)


def xls(rows, in_book=b"", in_sheet=b""):
    """`in_book` and `in_sheet` are further records."""
    start = record(0x809, "2H12x", 0x600, 5) + in_book
    book = start + record(0x85, "I4B6s", len(start) + 22, 0, 0, 6, 0, b"demand") + record(0x0A)
    cells = (_xls_cell(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row))
    sheet = record(0x809, "2H12x", 0x600, 16) + b"".join(cells) + in_sheet + record(0x0A)
    return compound("Workbook", book + sheet)


def compound(name, stream):
    """A header, then sectors of 512 bytes: their table, the directory, and eight for the stream."""

    def entry(title, kind, child, first, size):
        title = f"{title}\0".encode("utf-16-le")
        fields = (title, len(title), kind, 1, FREE, FREE, child, first, size)
        return struct.pack("<64sH2B3I36xIQ", *fields)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10x8I109I", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, END, 0, END, 0, 0, *[FREE] * 108
    )
    table = struct.pack("<128I", 0xFFFFFFFD, END, *range(3, 10), END, *[FREE] * 118)
    directory = entry("Root Entry", 5, 1, END, 0) + entry(name, 2, FREE, 2, 4096)
    return header + table + directory.ljust(512, b"\0") + stream.ljust(4096, b"\0")
