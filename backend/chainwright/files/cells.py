"""Types the raw cells of a column by its field. Each distinct value is read once."""

import math
import re
import unicodedata
from datetime import date, datetime, time
from functools import cached_property

from chainwright.files.dates import day_comes_first, read_date, read_month
from chainwright.files.layout import Column
from chainwright.files.limits import MOST_CHARACTERS
from chainwright.files.numbers import Reading, decimal_marks, read_number
from chainwright.files.sheets import Fault, Raw, is_blank, quoted, shown
from chainwright.files.vocabulary import choice_named
from chainwright.network.fields import LARGEST_NUMBER
from chainwright.network.periods import MOST_PERIODS, parse_label
from chainwright.network.problems import did_you_mean
from chainwright.network.tables import Cell

_INVISIBLE = re.compile(r"^[\s\u200b\ufeff]+|[\s\u200b\ufeff]+$")
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_NUMBERED = re.compile(
    r"(?:(?:period|week|month|day|year|wk|[pwmt]) ?)?(-?[0-9]{1,9})(?:[.,]0)?", re.I
)
_YES, _NO = "yes y true 1 ja oui si sí sim ✓", "no n false 0 nein non não"
# A status is the one thing that people answer with a yes or a no.
STATUS_ANSWERS = dict.fromkeys(_YES.split(), "open") | dict.fromkeys(_NO.split(), "closed")
_PERIOD_FORMS = (
    "Write a number from 1, a date such as 2027-03-01, or Mar 2027, 2027-W09 or 2027-Q1."
)


class CellReader:
    """Reads one column. `mark` is its decimal mark, once the whole file has been consulted."""

    def __init__(self, column: Column) -> None:
        self.column, self.field = column, column.field
        self.raws = column.cells
        if bool in set(map(type, self.raws)):  # True would be taken for the 1 that it equals
            self.raws = [str(raw).upper() if isinstance(raw, bool) else raw for raw in self.raws]
        self._distinct = dict.fromkeys(self.raws)
        self._texts = [raw for raw in self._distinct if isinstance(raw, str)]
        self.readings = {t: read_number(t) for t in self._texts} if self.field.numeric else {}
        self.marks = decimal_marks(self.readings.values())
        self.mark: str | None = None

    def read(self) -> list[Cell | Fault]:
        convert = {
            "number": self._number,
            "whole": self._number,
            "choice": self._choice,
            "period": self._period,
            "date": self._date,
        }.get(self.field.type, self._text)
        typed = {
            raw: raw if isinstance(raw, Fault) else None if is_blank(raw) else convert(raw)
            for raw in self._distinct
        }
        return list(map(typed.__getitem__, self.raws))

    @cached_property
    def in_percent(self) -> bool:
        """Whether bare numbers are percentages. A sheet keeps a cell that shows 22% as 0.22."""
        if self.column.unit != "%" or self.field.unit not in ("share", ""):
            return False
        stored = [raw for raw in self._distinct if isinstance(raw, int | float)]
        return not stored or max(stored) > (1 if self.field.unit else 10)

    @cached_property
    def _day_first(self) -> bool | None:
        return day_comes_first(self._texts)

    def _text(self, raw: Raw) -> Cell | Fault:
        text = shown(raw)
        if len(text) > MOST_CHARACTERS:
            message = f"This has {len(text):,} characters, and the most is {MOST_CHARACTERS:,}."
            return Fault(quoted(raw), message, "Shorten it.")
        if _NOT_TEXT.search(text):
            return Fault(quoted(raw), "This holds a character that is not text.", "Type it again.")
        if not text.isascii():
            text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
        return text or None

    def _choice(self, raw: Raw) -> Cell | Fault:
        choices = self.field.choices
        if choice := choice_named(self.field, shown(raw)):
            return choice
        if self.field.column == "status" and shown(raw).casefold() in STATUS_ANSWERS:
            return STATUS_ANSWERS[shown(raw).casefold()]
        remedy = f"{did_you_mean(quoted(raw), choices)}Write one of: {', '.join(choices)}."
        return Fault(quoted(raw), f"“{quoted(raw)}” is not a known {self.field.column}.", remedy)

    def _period(self, raw: Raw) -> Cell | Fault:
        text = shown(raw)
        if found := _NUMBERED.fullmatch(text):
            number = int(found[1])
            if number < 1:
                return Fault(text, "Periods count from 1.", "Number the first period 1.")
            if number > MOST_PERIODS:
                message = f"A horizon has at most {MOST_PERIODS:,} periods."
                remedy = "If this is a date, format the cell as one, or write it as 2027-03-01."
                return Fault(text, message, remedy)
            return number
        return text if parse_label(text) else read_month(text) or self._date(raw)

    def _date(self, raw: Raw) -> Cell | Fault:
        if isinstance(raw, datetime) and raw.time() == time():
            raw = raw.date()
        if type(raw) is date:
            return raw.isoformat()
        text = quoted(raw)
        first, second = read_date(text)
        if first and second and first != second:
            if self._day_first is None:
                message = f"“{text}” could be {first} or {second}."
                return Fault(text, message, "Write dates as year-month-day.")
            first = first if self._day_first else second
        label = parse_label(read_month(text) or text)
        if day := first or second or (label and label[0]):
            return day.isoformat()
        remedy = _PERIOD_FORMS if self.field.type == "period" else "Write it as 2027-03-01."
        return Fault(text, f"“{text}” is not a {self.field.type}.", remedy)

    def _number(self, raw: Raw) -> Cell | Fault:
        reading = Reading(raw, raw) if isinstance(raw, int | float) else self.readings.get(raw)
        if reading is None or raw != raw:
            blank = " for no limit" if self.field.default == math.inf else ""
            remedy = f"Write digits only, or leave the cell blank{blank}."
            return Fault(quoted(raw), f"“{quoted(raw)}” is not a number.", remedy)
        value = reading.with_comma if reading.with_point is None else reading.with_point
        assert value is not None
        if reading.ambiguous and self.mark != ".":
            if self.mark is None:
                low, high = sorted(v or 0 for v in (reading.with_point, reading.with_comma))
                message = f"“{quoted(raw)}” could be {high:.12g}, or a thousandth of that."
                return Fault(quoted(raw), message, f"Write {high:.12g}, or {low:.4f}.")
            value = reading.with_comma or 0.0
        if reading.percent and self.field.unit not in ("share", ""):
            message = f"{self.field.column} is an amount, not a percentage."
            return Fault(quoted(raw), message, "Write the amount itself.")
        if self.in_percent and not reading.percent and abs(value) < LARGEST_NUMBER:
            value = float(f"{value / 100:.15g}")
        return self._in_range(raw, value)

    def _in_range(self, raw: Raw, value: float) -> Cell | Fault:
        field = self.field
        if not field.minimum <= value <= field.maximum:
            if value < field.minimum:
                message = f"{field.column} must be at least {field.minimum:,.0f}."
            else:
                message = f"{field.column} must be at most {field.maximum:,.0f}."
            remedy = "Correct the value."
            if field.unit == "share":
                remedy = "Write a fraction such as 0.25, or a percentage such as 25%."
            elif value > field.maximum and field.default == math.inf:
                remedy = "Leave the cell blank for no limit."
            return Fault(quoted(raw), message, remedy)
        if field.type == "number":
            return float(value)
        if value != int(value):
            return Fault(quoted(raw), f"{field.column} must be a whole number.", "Round it.")
        return int(value)
