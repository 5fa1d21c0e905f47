"""CSV and its relatives, in and out."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from chainwright.files.limits import limit_extent
from chainwright.files.sheets import Cells
from chainwright.files.vocabulary import is_header
from chainwright.network.problems import refusal

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
# A spreadsheet would run text that starts like a formula. An apostrophe before it prevents that.
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@]")
_GUARDED = re.compile(r"""'('*[=+\-@].*)|="([^"]*)\"""", re.DOTALL)
_ANY_GUARD = re.compile(r"""'[=+\-@]|=\"""")


def _separator(text: str) -> str:
    """The one that gives a line of known headers near the top, or else the most even rows."""
    lines = text[:50_000].splitlines()[:50]
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]

    def merit(separator: str) -> tuple[int, int, int, bool]:
        headers = max(sum(map(is_header, line.split(separator)[:100])) for line in lines)
        widths = Counter(line.count(separator) for line in bare if separator in line)
        # Of equals, a comma is the likeliest to belong to the cells.
        return headers * (headers > 1), max(widths.values(), default=0), headers, separator != ","

    return max((s for s in _SEPARATORS if any(s in line for line in lines)), key=merit, default=",")


def _unguarded(cell: str) -> str:
    found = _GUARDED.fullmatch(cell)
    return found[1] or found[2] if found else cell


def read_delimited(text: str, sheet: str) -> Cells:
    if text.startswith("```"):  # pasted from a chat, with its fence
        text = text.rstrip().removesuffix("```")
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    lines = max(text.count("\n"), text.count("\r"), 1)
    limit_extent(lines, text.count(separator) // lines + 1, sheet)
    stream = io.StringIO(text.replace("\r\r\n", "\r\n"), newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=separator != " ", strict=True)
    rows: list[list[str]] = []
    try:
        rows.extend(reader)
    except csv.Error as error:
        if "field limit" in str(error):
            message = (
                f"Row {len(rows) + 1} has a huge cell, or a quotation mark that is not closed."
            )
            raise refusal(message, "Shorten the cell, or close the mark.", sheet) from None
        raise refusal(
            f"Row {len(rows) + 1} has a quotation mark that is not closed, or text after one.",
            'Put the whole cell in quotation marks, and write "" for a mark inside it.',
            sheet,
        ) from None
    limit_extent(len(rows), max(map(len, rows), default=0), sheet)
    if _ANY_GUARD.search(text):
        rows = [[_unguarded(cell) for cell in row] for row in rows]
    return Cells(rows, separator)


def _written(cell: object) -> object:
    if isinstance(cell, str):
        return f"'{cell}" if _LIKE_A_FORMULA.match(cell) else cell
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        return repr(float(cell)).removesuffix(".0")
    return cell


def csv_bytes(columns: Sequence[str], rows: Iterable[Mapping[str, Any] | Sequence[Any]]) -> bytes:
    """A table as CSV. Each row is keyed by column, or has its cells in the columns' order."""
    stream = io.StringIO(newline="")
    writer = csv.writer(stream)
    writer.writerow(map(_written, columns))
    for row in rows:
        writer.writerow(map(_written, map(row.get, columns) if isinstance(row, Mapping) else row))
    text = stream.getvalue()
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better off without.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
