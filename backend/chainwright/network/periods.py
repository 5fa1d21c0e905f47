"""Periods: numbers from 1, or dates and labels that are put in order of time."""

import calendar
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import chain, pairwise

from chainwright.network.fields import TABLES
from chainwright.network.problems import Report, Severity
from chainwright.network.tables import Cell, Network, Table
from chainwright.wording import counted, listing

MOST_PERIODS = 5_000
_MONTHS = "january february march april may june july august september october november december"
_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
_DAYS_IN = {"day": 1, "week": 7}
_LENGTHS = (*_DAYS_IN, *_MONTHS_IN)
_YEARS = range(1990, 2200)

Dated = dict[Cell, tuple[date, str | None]]  # each label's first day, and the length it implies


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


def month_name(number: int) -> str:
    """“Jan” for 1, and for 13."""
    return _MONTHS.split()[(number - 1) % 12][:3].title()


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


def period_label(day: date, length: str) -> str:
    if length == "year":
        return str(day.year)
    if length == "quarter":
        return f"{day.year}-Q{(day.month + 2) // 3}"
    if length == "month":
        return f"{month_name(day.month)} {day.year}"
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


def _flag(
    tables: list[Table],
    cells: Collection[Cell],
    report: Report,
    severity: Severity,
    message: str,
    remedy: str,
) -> None:
    """Reports each row that names one of the periods."""
    for table in tables if cells else ():
        for index, cell in enumerate(table["period"]):
            if cell in cells:
                report.add(table.problem(severity, index, "period", message, remedy))


def _dated(cells: set[Cell], horizon: int | None) -> Dated:
    numbers = [cell for cell in cells if isinstance(cell, int)]
    dated: Dated = {c: day for c in cells if isinstance(c, str) and (day := parse_label(c))}
    # 2027 and 2028 are years, not the last of two thousand periods.
    if all(number in _YEARS and number > (horizon or 0) for number in numbers):
        dated |= {number: (date(number, 1, 1), "year") for number in numbers}
    return dated


def _first_month(months: list[int]) -> int | None:
    """Where months without a year begin: after their longest break. They come as first named."""
    first = max(months, key=lambda month: min((month - m - 1) % 12 for m in months))
    in_order = all((later - earlier) % 12 == 1 for earlier, later in pairwise(months))
    return first if len(months) < 12 or first == 1 or in_order else None


def _yearless(
    months: dict[Cell, int], network: Network, tables: list[Table], report: Report
) -> Calendar:
    """The calendar of periods that are all bare month names, when nothing tells their year."""
    first = _first_month(list(months.values()))
    remedy = "To begin in another month, set start_date, or add the years as in Mar 2027."
    if first is None:
        message = "The months have no year and are out of order, so any could be the first."
        report.add(tables[0].problem("error", None, "period", message, remedy))
        return Calendar(("1",))
    positions = {cell: (month - first) % 12 for cell, month in months.items()}
    count = network.setting("periods") or max(positions.values()) + 1
    beyond = {cell for cell, position in positions.items() if position >= count}
    _flag_outside(tables, beyond, count, report)
    labels = tuple(month_name(first + n) for n in range(count))
    message = f"The months have no year, and were taken to run from {labels[0]} to {labels[-1]}."
    severity: Severity = "warning" if len(months) == 12 and first != 1 else "notice"
    report.add(tables[0].problem(severity, None, "period", message, remedy))
    return Calendar(labels, "month", None, {c: p for c, p in positions.items() if p < count})


def _flag_outside(tables: list[Table], cells: set[Cell], count: int, report: Report) -> None:
    message = f"This period lies outside the horizon of {counted(count, 'period')}."
    remedy = "Correct it, or change the settings periods and start_date."
    _flag(tables, cells, report, "error", message, remedy)


def _length_of(dated: Dated, first_day: date | None) -> str:
    if implied := {length for _, length in dated.values() if length}:
        return min(implied, key=_LENGTHS.index)
    days = {day for day, _ in dated.values()}
    return _infer_length(sorted(days | {first_day} if first_day and len(days) == 1 else days))


def _labels(count: int, first_day: date | None, length: str | None) -> list[str]:
    if first_day and length:
        return [period_label(shift(first_day, length, n), length) for n in range(count)]
    return [str(number) for number in range(1, count + 1)]


def read_calendar(network: Network, planner: str, report: Report) -> Calendar:
    """The calendar of the periods that the planner's tables name."""
    tables = [
        table
        for table in network.tables.values()
        if "period" in table.columns and planner in TABLES[table.name].fields["period"].planners
    ]
    in_order = dict.fromkeys(chain.from_iterable(table["period"] for table in tables))
    cells = set(in_order) - {None}
    dated = _dated(cells, network.setting("periods"))
    length, start = network.setting("period_length"), network.setting("start_date")
    first_day = date.fromisoformat(start) if start else None
    positions: dict[Cell, int] = {cell: cell - 1 for cell in cells if isinstance(cell, int)}
    months: dict[Cell, int] = {
        c: n for c in in_order if isinstance(c, str) and (n := month_number(c))
    }
    if first_day and first_day.year < date.max.year:
        for cell, month in months.items():
            dated[cell] = date(first_day.year + (month < first_day.month), month, 1), "month"
    elif months:
        alone = len(months) == len(cells) and length in (None, "month")
        if alone and (network.setting("periods") or 0) <= MOST_PERIODS:
            return _yearless(months, network, tables, report)
        message = "This month has no year, so it cannot be placed among the other periods."
        _flag(tables, months, report, "error", message, "Write it as Mar 2027, or set start_date.")
    if dated:
        if not start:
            message = (
                "This period is a number, others are dates, and nothing says when period 1 is."
            )
            remedy = "Write all periods alike, or set start_date."
            _flag(tables, positions.keys() - dated.keys(), report, "error", message, remedy)
        length = length or _length_of(dated, first_day)
        longer = _LENGTHS[_LENGTHS.index(length) + 1 :]
        spanning = {cell for cell, (_, implied) in dated.items() if implied in longer}
        message = f"This spans more than one period, as a period here is a {length}."
        _flag(tables, spanning, report, "error", message, f"Write a row for each {length}.")
        first_day = first_day or min(day for day, _ in dated.values())
        positions |= {c: _periods_between(first_day, day, length) for c, (day, _) in dated.items()}

    count = network.setting("periods") or max([0, *positions.values()]) + 1
    last_year = first_day.year + count * _MONTHS_IN.get(length, 1) // 12 if first_day else 0
    if count > MOST_PERIODS or last_year >= date.max.year:
        message = f"The horizon has {count:,} periods, and the most is {MOST_PERIODS:,}."
        if count <= MOST_PERIODS:
            message = f"The horizon runs into the year {date.max.year}."
        remedy = "Number periods from 1, or plan in longer periods."
        report.add(network.setting_problem("error", "periods", message, remedy))
        return Calendar(("1",))

    positions = {cell: position for cell, position in positions.items() if 0 <= position < count}
    _flag_outside(tables, cells - positions.keys(), count, report)

    labels = _labels(count, first_day, length)
    typed = {cell: position for cell, position in positions.items() if cell in dated}
    spellings = Counter(typed.values())
    for cell, position in typed.items():
        if spellings[position] == 1:
            labels[position] = str(cell)
    named = set(positions.values())
    if skipped := [labels[n] for n in range(max(spellings, default=0)) if n not in named]:
        message = f"A period was taken to be a {length}. No row names {listing(skipped)}."
        remedy = "If that is not meant, set period_length."
        report.add(tables[0].problem("notice", None, "period", message, remedy))
    return Calendar(tuple(labels), length or "period", first_day, positions)
