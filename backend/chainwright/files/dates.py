"""Dates as people type them. “01/02/2027” has two readings, so its column must decide."""

import contextlib
import re
from collections.abc import Iterable
from datetime import date

from chainwright.network.periods import month_name, month_number

_MIDNIGHT = re.compile(r"[T ](?:0?0:00(?::00(?:\.0+)?)?(?:Z|[-+]\d\d:?\d\d)?|12:00(?::00)? ?AM)$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
# “Mar-27” is how a spreadsheet shows a month. “Mar 27” could be a day.
_MONTH_YEAR = re.compile(r"(?P<month>[A-Za-z]+)(?:-| ?['’])(?P<year>\d\d)")
_NUMBERED_MONTH = re.compile(r"(?P<month>\d\d?)[-/.](?P<year>(?:19|20)\d\d)")
_YEAR_MONTH = re.compile(r"(?P<year>\d{4})[- ]?(?:M(?=\d))?(?P<month>[A-Za-z]+|(?<=M)\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|(?<!-)\d\d)")
_DAY_MONTH = re.compile(r"(?P<day>\d\d?)[-. ]+(?P<month>[A-Za-z]+)[-., ]+(?P<year>\d\d(?:\d\d)?)")
_MONTH_DAY = re.compile(r"(?P<month>[A-Za-z]+)[. ]+(?P<day>\d\d?)[, ]+(?P<year>\d{4})")

# The date if the day comes first, and if the month does. None where it cannot be.
Dates = tuple[date | None, date | None]


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def read_month(text: str) -> str | None:
    """A month in the form that a network keeps: “Mar 2027”, or “Mar” if it has no year."""
    if number := month_number(text):
        return month_name(number)
    for form in (_MONTH_YEAR, _NUMBERED_MONTH, _YEAR_MONTH):
        if found := form.fullmatch(text):
            number = (
                int(found["month"]) if found["month"].isdigit() else month_number(found["month"])
            )
            if number and number <= 12 and int(found["year"]):
                return f"{month_name(number)} {_year(found['year']):04}"
    return None


def _date(year: str, month: str | int | None, day: str) -> date | None:
    with contextlib.suppress(ValueError):
        return date(_year(year), int(month or 0), int(day))
    return None


def read_date(text: str) -> Dates:
    text, day = _MIDNIGHT.sub("", text), None
    if found := _YEAR_LAST.fullmatch(text):
        day = _date(found[4], found[3], found[1])
        # Nobody writes the month first with full stops.
        return day, None if found[2] == "." else _date(found[4], found[1], found[3])
    if found := _YEAR_FIRST.fullmatch(text):
        day = _date(found[1], found[2], found[3])
    elif found := _DAY_MONTH.fullmatch(text) or _MONTH_DAY.fullmatch(text):
        day = _date(found["year"], month_number(found["month"]), found["day"])
    return day, day


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """What a column's dates prove, or None if they prove neither order, or both."""
    readings = (read_date(text.strip()) for text in texts)
    proven = {bool(first) for first, second in readings if bool(first) != bool(second)}
    return proven.pop() if len(proven) == 1 else None
