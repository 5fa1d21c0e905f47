"""Numbers and lists as they are written for people."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

_SIGNS = {"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥", "THB": "฿", "INR": "₹", "BRL": "R$"}


def number(value: float) -> str:
    """With separators, and with decimals only where they are among the first three digits."""
    if not math.isfinite(value):
        return "no limit"
    if abs(value) >= 100 or abs(value) < 1e-9:
        # Halves go away from zero, as they do in the dashboard and in spreadsheets.
        return f"{int(math.copysign(abs(value) + 0.5, value)):,}"
    decimals = max(2, 2 - math.floor(math.log10(abs(value))))
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    decimals = 0 if abs(share) >= 0.1 else 1 if abs(share) >= 0.01 else 2
    text = f"{100 * share:,.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text) + "%"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], most: int = 5) -> str:
    """“A, B and C”, or “A, B and 7 more”."""
    parts = (
        list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]
    )
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


@dataclass(frozen=True)
class Units:
    """A network's labels for money and goods."""

    currency: str = ""
    unit: str = ""

    @property
    def sign(self) -> str:
        return _SIGNS.get(self.currency.upper(), self.currency)

    def money(self, value: float) -> str:
        amount = number(abs(value))
        minus = "-" if value < 0 and amount != "0" else ""
        if self.sign[-1:].isalpha():
            return f"{minus}{amount} {self.sign}"
        return f"{minus}{self.sign}{amount}"

    def quantity(self, value: float) -> str:
        return f"{number(value)} {self.unit or 'units'}"
