"""What calamine does not tell about an OpenDocument workbook: errors, merges and its extent.

A few bytes can repeat a cell a billion times, so this reads the XML before calamine does.
"""

from xml.parsers import expat
from zipfile import ZipFile

from chainwright.files.limits import limit_cells, limit_extent, limit_unpacked
from chainwright.files.sheets import UNCALCULATED, Fault, Unseen, error_cell

_CELLS = ("table:table-cell", "table:covered-table-cell")


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


class _Scan:
    def __init__(self, file: str) -> None:
        self.sheets: dict[str, Unseen] = {}
        self._file, self._sheet = file, ""
        self._row = self._column = self._height = self._width = 0
        self._earlier_cells = self._characters = self._spaces = 0
        self._rows = 1
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._has_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._text, self._has_paragraph, self._spaces = attributes, [], False, 0
        elif tag == "text:p":
            self._has_paragraph = True
        elif tag == "text:s":
            self._spaces += _count(attributes, "text:c")
        elif tag == "table:table-row":
            self._column, self._rows = 0, _count(attributes, "table:number-rows-repeated")
        elif tag == "table:table":
            self._sheet = attributes.get("table:name", "")
            self.sheets[self._sheet] = Unseen()
            self._earlier_cells += self._height * self._width
            self._row = self._height = self._width = 0

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        if tag == "table:table-row":
            self._row += self._rows
        elif tag in _CELLS:
            columns = _count(self._cell, "table:number-columns-repeated")
            if self._has_paragraph or any("value" in k or "formula" in k for k in self._cell):
                self._filled(columns)
            self._column += columns

    def _filled(self, columns: int) -> None:
        bottom, right = self._row + self._rows, self._column + columns
        if bottom > self._height or right > self._width:
            self._height, self._width = max(bottom, self._height), max(right, self._width)
            limit_extent(self._height, self._width, self._sheet)
            limit_cells(self._earlier_cells + self._height * self._width, self._file)
        text = self._cell.get("office:string-value") or "".join(self._text)
        self._characters += (len(text) + self._spaces) * self._rows * columns
        limit_unpacked(self._characters, self._file)
        unseen = self.sheets[self._sheet]
        if (span := _count(self._cell, "table:number-rows-spanned")) > 1:
            unseen.merged.append((self._row, self._row + span - 1, self._column))
        if fault := self._fault(text.strip()):
            for row in range(self._row, bottom):
                unseen.faults |= {(row, column): fault for column in range(self._column, right)}

    def _fault(self, text: str) -> Fault | None:
        kinds = {self._cell.get("office:value-type"), self._cell.get("calcext:value-type")}
        if "error" in kinds:
            return error_cell(text)
        # Only a formula can fill a cell that has neither a type nor a text.
        return UNCALCULATED if kinds == {None} and not self._has_paragraph else None


def inspect_ods(archive: ZipFile, file: str) -> dict[str, Unseen]:
    """Refuses a workbook that is too large. Returns what calamine misses in each sheet."""
    scan, parser = _Scan(file), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = scan.start, scan.end
    parser.CharacterDataHandler = scan.text
    with archive.open("content.xml") as stream:
        parser.ParseFile(stream)
    return scan.sheets
