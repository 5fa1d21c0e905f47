"""Moves a network's horizon on by one period."""

from typing import Any

from chainwright.network.periods import (
    Calendar,
    month_name,
    month_number,
    parse_label,
    period_label,
    shift,
)
from chainwright.network.tables import Cell, Table


def shifted_settings(calendar: Calendar) -> dict[str, Cell]:
    """States what the rows implied, since the rows that are left might imply something else."""
    if calendar.first_day is None or calendar.length == "period":
        return {"periods": len(calendar), "start_date": None}
    return {
        "periods": len(calendar),
        "start_date": shift(calendar.first_day, calendar.length, 1).isoformat(),
        "period_length": calendar.length,
    }


def next_label(calendar: Calendar) -> str | None:
    """The period after the last, written as the last is. None if periods have no dates."""
    last = parse_label(calendar.labels[-1])
    if calendar.first_day is None and (month := month_number(calendar.labels[-1])):
        return month_name(month + 1) if len(calendar) <= 12 else None
    if calendar.first_day is None or calendar.length == "period":
        return None
    if last and last[1] is None:
        return shift(last[0], calendar.length, 1).isoformat()
    return period_label(shift(calendar.first_day, calendar.length, len(calendar)), calendar.length)


def new_last_period(calendar: Calendar) -> Cell:
    """The cell that names the period which the shifted horizon gains."""
    dated = [cell for cell, position in calendar.positions.items() if cell != position + 1]
    label = next_label(calendar)
    if not dated or label is None:
        return len(calendar)
    return int(label) if label.isdigit() else label


def shifted_rows(table: Table, calendar: Calendar, *, extend: bool) -> list[dict[str, Any]]:
    """The rows without the first period's. With `extend`, the new last period copies the last."""
    kept, added, gained = [], [], new_last_period(calendar)
    for row in table.rows():
        position = calendar.positions.get(row.get("period"))
        if position != 0:
            # A date stays what it is, while a number counts from the new start.
            numbered = position is not None and row["period"] == position + 1
            kept.append(row | {"period": position} if numbered else row)
        if extend and position == len(calendar) - 1:
            added.append(row | {"period": gained})
    return kept + added
