"""Periods: numbers from 1, or dates and labels that are put in order of time."""

import calendar
import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise

from chainwright.network.fields import TABLES
from chainwright.network.problems import Report
from chainwright.network.tables import Cell, Network

MOST_PERIODS = 5_000
_MONTHS = "january february march april may june july august september october november december"
_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
_DAYS_IN = {"day": 1, "week": 7}


@dataclass(frozen=True)
class Calendar:
    """The periods of a network, in order."""

    labels: tuple[str, ...]
    length: str = "period"  # or day, week, month, quarter or year
    first_day: date | None = None
    positions: dict[Cell, int] = field(default_factory=dict)  # of each cell, from 0

    def __len__(self) -> int:
        return len(self.labels)

    def name(self, position: int) -> str:
        """A period in a sentence: “week 3”, or “Mar 2027”."""
        label = self.labels[position]
        return f"{self.length} {label}" if label == str(position + 1) else label


def month_number(word: str) -> int | None:
    """1 for “Jan” or “January”."""
    word = word.lower().rstrip(".")
    matches = (n for n, month in enumerate(_MONTHS.split(), 1) if month.startswith(word))
    return next(matches, None) if len(word) >= 3 else None


def parse_label(label: str) -> tuple[date, str | None] | None:
    """A label's first day and the length that its form implies; None if it is no label."""
    text = label.strip()
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            return date.fromisoformat(text), None
        if found := re.fullmatch(r"(\d{4})[- ]?W(\d\d?)", text, re.IGNORECASE):
            return date.fromisocalendar(int(found[1]), int(found[2]), 1), "week"
        if found := re.fullmatch(r"(\d{4})[- ]?Q([1-4])", text, re.IGNORECASE):
            return date(int(found[1]), 3 * int(found[2]) - 2, 1), "quarter"
        if found := re.fullmatch(r"Q([1-4])[- ]?(\d{4})", text, re.IGNORECASE):
            return date(int(found[2]), 3 * int(found[1]) - 2, 1), "quarter"
        if found := re.fullmatch(r"(\d{4})[-/](\d\d?)", text):
            return date(int(found[1]), int(found[2]), 1), "month"
        found = re.fullmatch(r"([A-Za-z]+\.?)[- ]?(\d{4})", text)
        if found and (month := month_number(found[1])):
            return date(int(found[2]), month, 1), "month"
    except ValueError:
        pass
    return None


def shift(day: date, length: str, periods: int) -> date:
    """The day that lies a number of periods later."""
    if length in _DAYS_IN:
        return day + timedelta(days=_DAYS_IN[length] * periods)
    year, month = divmod(day.year * 12 + day.month - 1 + _MONTHS_IN[length] * periods, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def _periods_between(first: date, day: date, length: str) -> int:
    if length in _DAYS_IN:
        return (day - first).days // _DAYS_IN[length]
    return ((day.year - first.year) * 12 + day.month - first.month) // _MONTHS_IN[length]


def _label(day: date, length: str) -> str:
    if length == "year":
        return str(day.year)
    if length == "quarter":
        return f"{day.year}-Q{(day.month + 2) // 3}"
    if length == "month":
        return f"{_MONTHS.split()[day.month - 1][:3].title()} {day.year}"
    if length == "week" and day.weekday() == 0:
        return "{}-W{:02}".format(*day.isocalendar()[:2])
    return day.isoformat()


def _infer_length(days: list[date]) -> str:
    """The longest period that keeps sorted days apart and on a regular grid."""
    month_ends = all(d.day == calendar.monthrange(d.year, d.month)[1] for d in days)
    if month_ends or len({day.day for day in days}) == 1:
        steps = [_periods_between(a, b, "month") for a, b in pairwise(days)]
        fits = (n for n in ("year", "quarter") if all(s % _MONTHS_IN[n] == 0 for s in steps))
        return next(fits, "month") if steps else "month"
    return "week" if len({day.weekday() for day in days}) == 1 else "day"


def read_calendar(network: Network, planner: str, report: Report) -> Calendar:
    """The calendar of the periods that the planner's tables name."""
    tables = [
        table
        for table in network.tables.values()
        if "period" in table.columns and planner in TABLES[table.name].fields["period"].planners
    ]
    cells = {cell for table in tables for cell in table["period"]} - {None}
    dated = {
        cell: parsed for cell in cells if isinstance(cell, str) and (parsed := parse_label(cell))
    }
    length = network.setting("period_length")
    start = network.setting("start_date")
    first_day = date.fromisoformat(start) if start else None
    positions: dict[Cell, int] = {cell: cell - 1 for cell in cells if isinstance(cell, int)}
    if dated:
        days = sorted({day for day, _ in dated.values()})
        implied = {implied for _, implied in dated.values() if implied}
        length = length or (implied.pop() if len(implied) == 1 else _infer_length(days))
        first_day = first_day or days[0]
        positions |= {c: _periods_between(first_day, day, length) for c, (day, _) in dated.items()}
    count = network.setting("periods") or max(positions.values(), default=0) + 1
    last_year = first_day.year + count * _MONTHS_IN.get(length, 1) // 12 if first_day else 0
    if count > MOST_PERIODS or last_year >= date.max.year:
        message = f"The horizon has {count:,} periods, and the most is {MOST_PERIODS:,}."
        remedy = "Number periods from 1, or plan in longer periods."
        report.add(network.setting_problem("error", "periods", message, remedy))
        return Calendar(("1",))

    outside = {cell for cell in cells if not 0 <= positions.get(cell, -1) < count}
    for table in tables if outside else ():
        for index, cell in enumerate(table["period"]):
            if cell in outside:
                message = f"Period {cell} lies outside the horizon of {count} periods."
                remedy = "Correct it, or change the settings periods and start_date."
                report.add(table.problem("error", index, "period", message, remedy))

    labels = [str(number) for number in range(1, count + 1)]
    if first_day and length:
        labels = [_label(shift(first_day, length, n), length) for n in range(count)]
    for cell in sorted(dated.keys() - outside, reverse=True):
        labels[positions[cell]] = cell
    return Calendar(tuple(labels), length or "period", first_day, positions)
