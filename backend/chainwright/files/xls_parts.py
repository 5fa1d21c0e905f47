"""What calamine does not tell about an xls workbook: its error cells, and its extent.

The file is a small file system of chained sectors. Its stream “Workbook” is a run of records.
"""

import struct
from collections.abc import Iterator

import numpy as np

from chainwright.files.kinds import locked, wrong_kind
from chainwright.files.limits import limit_cells
from chainwright.files.sheets import Unseen, error_cell

_LAST_SECTOR = 0xFFFFFFFA  # numbers from here on are markers
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128
_FORMULA, _END, _PASSWORD, _SHEET, _EXTENT, _FLAG = 0x06, 0x0A, 0x2F, 0x85, 0x200, 0x205
_CELLS = {_FORMULA, _FLAG, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x27E}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def _numbers(content: bytes) -> list[int]:
    return list(np.frombuffer(content, "<u4").tolist())


def _chained(sectors: bytes, size: int, following: list[int], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < _LAST_SECTOR:
        if sector in parts:
            raise ValueError("The sectors run in a circle.")
        parts[sector] = sectors[sector * size : (sector + 1) * size]
        sector = following[sector]
    return b"".join(parts.values())


def _workbook_stream(content: bytes, file: str) -> bytes:
    size = {9: 512, 12: 4096}[content[30]]
    directory, _, _, small_table, _, more, more_count = _numbers(content[48:76])
    sectors, listed = content[size:], _numbers(content[76:512])
    for _ in range(min(more_count, len(sectors) // size)):
        *further, more = _numbers(sectors[more * size : (more + 1) * size])
        listed += further
    table = _numbers(b"".join(sectors[n * size : (n + 1) * size] for n in dict.fromkeys(listed)))
    entries = _chained(sectors, size, table, directory)
    streams: dict[str, list[int]] = {}
    for at in range(0, len(entries), _ENTRY):
        name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        streams.setdefault(name.lower(), _numbers(entries[at + 116 : at + 124]))
    if not (found := streams.get("workbook") or streams.get("book")):
        raise wrong_kind(file, "an Office document of another kind")
    first, length = found
    if length < _SMALL_STREAM:
        small = _chained(sectors, size, table, _numbers(entries[116:120])[0])
        following = _numbers(_chained(sectors, size, table, small_table))
        stream = _chained(small, _SMALL_SECTOR, following, first)
    else:
        stream = _chained(sectors, size, table, first)
    if len(stream) < length:
        raise ValueError("The workbook is cut short.")
    return stream[:length]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while True:
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _inspect_sheet(stream: bytes, start: int) -> tuple[Unseen, int]:
    unseen, height, width, declared = Unseen(), 0, 0, 0
    for kind, record in _records(stream, start):
        if kind == _EXTENT and len(record) == 14:
            top, bottom, left, right = struct.unpack_from("<IIHH", record)
            if bottom and right and (top > bottom or left > right):
                raise ValueError("The sheet ends before it begins.")
            declared = max(declared, bottom * right)
        elif kind in _CELLS:
            row, column = struct.unpack_from("<HH", record)
            height, width = max(height, row + 1), max(width, column + 1)
            if kind == _FLAG and record[7]:
                unseen.faults[row, column] = error_cell(_ERRORS.get(record[6], "#N/A"))
            elif kind == _FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff":
                unseen.faults[row, column] = error_cell(_ERRORS.get(record[8], "#N/A"))
    return unseen, max(height * width, declared)


def inspect_xls(content: bytes, file: str) -> list[Unseen]:
    """Refuses a workbook that is too large. Returns what calamine misses in each sheet, in order."""
    stream = _workbook_stream(content, file)
    sheets, cells = [], 0
    for kind, record in _records(stream, 0):
        if kind == _PASSWORD:
            raise locked(file)
        if kind == _SHEET:
            unseen, extent = _inspect_sheet(stream, _numbers(record[:4])[0])
            sheets.append(unseen)
            limit_cells(cells := cells + extent, file)
    return sheets
