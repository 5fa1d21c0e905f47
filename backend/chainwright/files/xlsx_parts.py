"""What calamine does not tell about an xlsx workbook, read from the XML itself.

It gives an error cell, or a formula that was never calculated, as a blank, and a blank has a
meaning here. It also allocates a sheet's whole extent, however few cells are filled.
"""

import posixpath
import re
from xml.etree import ElementTree
from zipfile import ZipFile

from chainwright.files.limits import MOST_SHEET_CELLS, limit_extent
from chainwright.files.sheets import UNCALCULATED, Fault, Unseen, error_cell

_ROW = re.compile(rb' r="(\d+)"')
_BEYOND_Z = re.compile(rb' r="[A-Z]{2}')
_FILLED = re.compile(rb' r="([A-Z]+)(\d+)"[^>/]*>')
# Apart, because a pattern that starts with plain letters is found many times faster.
_FORMULA_TAGS = (re.compile(rb"<f[ >/]"), re.compile(rb":f[ >/]"))
_CELL = re.compile(rb"<(?:\w+:)?c( [^>/]*)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]+)")
_PLACE = re.compile(rb' r="([A-Z]+)(\d+)"')


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


class XlsxParts:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        workbook = archive.read("xl/workbook.xml")
        self._recalculates = b'fullCalcOnLoad="1"' in workbook
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        self._paths = {
            sheet.get("name"): posixpath.join("/xl", targets[link]).lstrip("/")
            for sheet in ElementTree.fromstring(workbook).iterfind(".//{*}sheet")
            for key, link in sheet.attrib.items()
            if key.endswith("}id")
        }

    def inspect(self, sheet: str) -> Unseen:
        """Refuses a sheet that is too large, and finds its faulty cells."""
        xml = self._archive.read(self._paths[sheet])
        last_row = max(map(int, _ROW.findall(xml)), default=0)
        if 26 * last_row > MOST_SHEET_CELLS or _BEYOND_Z.search(xml):
            filled = _FILLED.findall(xml)
            rows = max((int(row) for _, row in filled), default=0)
            columns = max(map(_column, {letters for letters, _ in filled}), default=0)
            limit_extent(rows, columns, sheet)
        suspect = b' t="e"' in xml or any(tag.search(xml) for tag in _FORMULA_TAGS)
        return Unseen(self._faults(xml) if suspect else {})

    def _faults(self, xml: bytes) -> dict[tuple[int, int], Fault]:
        faults: dict[tuple[int, int], Fault] = {}
        results: dict[tuple[int, int], bytes] = {}
        for attributes, content in _CELL.findall(xml):
            is_error = b' t="e"' in attributes
            if not (is_error or _FORMULA.search(content)):
                continue
            if not (place := _PLACE.search(attributes)):
                continue
            cell, value = (int(place[2]) - 1, _column(place[1]) - 1), _VALUE.search(content)
            if is_error:
                faults[cell] = error_cell(value[1].decode() if value else "")
            elif value:
                results[cell] = value[1]
            elif b' t="str"' not in attributes:  # that would be a formula that gives ""
                faults[cell] = UNCALCULATED
        # Libraries that cannot calculate save 0 for every formula, and ask for a recalculation.
        if self._recalculates and set(results.values()) == {b"0"}:
            faults |= dict.fromkeys(results, UNCALCULATED)
        return faults
