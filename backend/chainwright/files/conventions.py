"""What a file's numbers share: a decimal mark, a currency, units. No guess is made in silence."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from chainwright.files.cells import STATUS_ANSWERS, CellReader
from chainwright.files.layout import Layout
from chainwright.files.sheets import quoted
from chainwright.network.problems import Problem
from chainwright.network.tables import Cell
from chainwright.wording import Units, listing

Readers = Sequence[tuple[Layout, Sequence[CellReader]]]


def settle_decimal_marks(sheets: Readers) -> None:
    """A column's own numbers decide, or else its sheet's, or else those of sheets saved alike."""
    saved_alike: dict[str, set[str]] = defaultdict(set)
    for layout, readers in sheets:
        saved_alike[layout.separator].update(*(reader.marks for reader in readers))
    for layout, readers in sheets:
        in_sheet = {mark for reader in readers for mark in reader.marks}
        for reader in readers:
            marks = reader.marks or in_sheet or saved_alike[layout.separator]
            # A point is the format's own mark, but semicolons come from lands of the comma.
            if not marks and layout.separator != ";" and not any("," in t for t in reader.readings):
                marks = {"."}
            reader.mark = next(iter(marks)) if len(marks) == 1 else None


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\s/_-]+", text.casefold())) - {"per", "in"}


def assumptions(sheet: str, reader: CellReader, settings: Mapping[str, Cell]) -> Iterator[Problem]:
    """What was taken for granted in reading a column."""
    field, unit = reader.field, quoted(reader.column.unit)
    if field.column == "status" and any(
        quoted(r).casefold() in STATUS_ANSWERS for r in reader.raws
    ):
        message = "Yes was read as open, so the site must be used, and no as closed."
        remedy = "Write candidate where the plan should decide."
        yield Problem("notice", message, remedy, sheet, None, field.column)
    if not field.numeric:
        return
    readings = {text: reading for text, reading in reader.readings.items() if reading}
    for text, reading in readings.items() if reader.mark else ():
        if reading.ambiguous and (reader.mark == "," or "," in text):
            value = reading.with_comma if reader.mark == "," else reading.with_point
            row = reader.column.row_numbers[reader.raws.index(text)]
            mark = "comma" if reader.mark == "," else "point"
            message = f"“{quoted(text)}” was read as {value:.12g}, as others have a decimal {mark}."
            yield Problem("notice", message, "", sheet, row, field.column, quoted(text))
            break

    units = Units(str(settings.get("currency", "")), str(settings.get("unit", "")))
    signs = {Units(reading.currency).sign for reading in readings.values() if reading.currency}
    if len(signs) > 1:
        message = f"The column mixes {listing(sorted(signs))}, and no currency is converted."
        yield Problem(
            "error", message, "Give all money in one currency.", sheet, None, field.column
        )
    expected = f"{field.unit} {units.unit} {units.currency} {units.sign} unit units period"
    if unit == "%" and field.unit in ("share", ""):
        taken = "percentages" if reader.in_percent else "fractions, so that 0.25 is 25%"
        yield Problem("notice", f"The values were read as {taken}.", "", sheet, None, field.column)
    elif not _words(unit) <= _words(expected):
        message = f"The header says “{unit}”. The values were read as they stand, not converted."
        remedy = "Check that every table uses the same units."
        yield Problem("warning", message, remedy, sheet, None, field.column)
