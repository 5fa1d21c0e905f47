"""Numbers as people type them. “1.234” has two readings, so both are kept until context decides."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

_PLAIN = re.compile(r"-?(?:[0-9]+|(?:0|[0-9]{4,})\.[0-9]+|[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,}))")
_CURRENCY = r"(?:[A-Z]{0,2}\$|[€£¥฿₹₩₽₺]|EUR|USD|GBP|CHF|JPY|CNY|INR|THB|BRL|CAD|AUD)"
_DRESSED = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner_sign>-?)"
    rf"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:[eE](?P<power>[-+]?[0-9]{{1,3}}))?"
    rf" ?(?:(?P<percent>%)|(?P<after>{_CURRENCY}))?"
)
_LOOKALIKES = str.maketrans("\u2212\u2013\u2019", "--'")
_WIDE_OR_SPACE = re.compile(r"[\uff01-\uff5e\s]")


def _grammar(decimal: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<by>[{grouping}' ])[0-9]{{3}}(?:(?P=by)[0-9]{{3}})*"
    in_lakhs = rf"[1-9][0-9]?(?:[{grouping}][0-9]{{2}})+[{grouping}][0-9]{{3}}"
    return re.compile(rf"(?P<whole>[0-9]*|{grouped}|{in_lakhs})(?:[{decimal}](?P<part>[0-9]*))?")


_GRAMMARS = (_grammar(".", ","), _grammar(",", "."))


class Reading(NamedTuple):
    """A text's value with a decimal point, and with a decimal comma. None where it cannot be."""

    with_point: float | None
    with_comma: float | None
    percent: bool = False
    currency: str = ""

    @property
    def ambiguous(self) -> bool:
        return None not in self[:2] and self.with_point != self.with_comma


def read_number(text: str) -> Reading | None:
    if _PLAIN.fullmatch(text):
        value = float(text)
        return Reading(value, None if "." in text else value)
    if len(text := text.strip()) > 100:
        return None
    # Not the whole text, in which that would turn 10² into 102.
    text = _WIDE_OR_SPACE.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    text = text.translate(_LOOKALIKES).removeprefix("'")
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1]}"
    found = _DRESSED.fullmatch(text)
    if not found or (found["sign"] and found["inner_sign"]):
        return None
    sign = found["sign"] or found["inner_sign"]
    power = int(found["power"] or 0) - (2 if found["percent"] else 0)
    values: list[float | None] = []
    for grammar in _GRAMMARS:
        parts = grammar.fullmatch(found["digits"])
        if parts and (parts["whole"] or parts["part"]):
            whole = re.sub(r"\D", "", parts["whole"])
            values.append(float(f"{sign}{whole}.{parts['part'] or ''}e{power}"))
        else:
            values.append(None)
    if values == [None, None]:
        return None
    currency = found["before"] or found["after"] or ""
    return Reading(values[0], values[1], bool(found["percent"]), currency)


def decimal_marks(readings: Iterable[Reading | None]) -> set[str]:
    """The marks that these numbers prove to be in use."""
    return {
        "." if reading.with_comma is None else ","
        for reading in readings
        if reading and (reading.with_comma is None or reading.with_point is None)
    }
