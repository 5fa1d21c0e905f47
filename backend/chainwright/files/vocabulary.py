"""Tells which table, column or choice a word means, however it is spelt."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from chainwright.network.fields import TABLES, Field

GUIDE_SHEET = "Guide"  # of a template
_NOTES = {"note", "comment", "remark", "readme", "description", "about", "info", "instruction"}
_CHOICE_SYNONYMS = {
    "customer": "shop|store|client|retailer",
    "warehouse": "dc|depot|distribution centre|distribution center",
    "plant": "factory|abattoir|slaughterhouse",
    "supplier": "vendor",
    "mill": "feed mill",
    "seaport": "port|harbour|harbor",
    "raw": "raw material",
    "finished": "finished good|finished product",
    "day": "daily",
    "week": "weekly",
    "month": "monthly",
    "quarter": "quarterly",
    "year": "yearly|annual",
    "truck": "lorry|road",
}
_UNIT = re.compile(r"(.+?)\s*(?:[(\[](.*)[)\]]|(%))", re.DOTALL)
# "01 sites", "sites (2)", and "Book - sites" as Google Sheets names a download.
_DECORATED = re.compile(r"(?:.* - |\d+[\W_]*)?(.+?)(?: ?\(\d+\))?", re.DOTALL)


@dataclass(frozen=True)
class Match:
    """What a word was taken to mean."""

    name: str
    exact: bool  # by its own name, which outranks a synonym
    unit: str = ""  # "kg" in "Capacity (kg)"


def fold(word: str) -> str:
    """A word without its case, spacing, punctuation and plural."""
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", word[:200]).casefold()))
    return re.sub(r"ies$", "y", letters).removesuffix("s")


def _index(synonyms: dict[str, tuple[str, ...]]) -> dict[str, Match]:
    index = {fold(word): Match(name, False) for name, words in synonyms.items() for word in words}
    return index | {fold(name): Match(name, True) for name in synonyms}


_TABLES = _index({name: spec.synonyms for name, spec in TABLES.items()})
_FIELDS = {
    name: _index({column: field.synonyms for column, field in spec.fields.items()})
    for name, spec in TABLES.items()
}
_ANY_HEADER = {"setting", "value"}.union(*_FIELDS.values())


def table_named(word: str) -> Match | None:
    if match := _TABLES.get(fold(word)):
        return match
    inner = _DECORATED.fullmatch(word[:200])
    match = _TABLES.get(fold(inner[1])) if inner else None
    return Match(match.name, False) if match else None


def field_named(table: str, word: str) -> Match | None:
    with_unit = _UNIT.fullmatch(word[:200].strip())
    if with_unit and (match := _FIELDS[table].get(fold(with_unit[1]))):
        return Match(match.name, match.exact, (with_unit[2] or with_unit[3] or "").strip())
    return _FIELDS[table].get(fold(word))


def is_header(word: str) -> bool:
    """Whether the word heads a column of any table."""
    return fold(re.split(r"[(\[]", word)[0]) in _ANY_HEADER


def is_notes(word: str) -> bool:
    return fold(word) in _NOTES


@cache
def _choices(choices: tuple[str, ...]) -> dict[str, Match]:
    return _index({c: tuple(_CHOICE_SYNONYMS.get(c, c).split("|")) for c in choices})


def choice_named(field: Field, word: str) -> str | None:
    match = _choices(field.choices).get(fold(word))
    return match.name if match else None


def misspelt(word: str, names: Iterable[str]) -> str | None:
    """The name from which the word differs by no more than a slip of the fingers."""
    from rapidfuzz.distance import OSA

    typed = fold(word)
    for name in names:
        for spelt in (fold(name), f"{fold(name)}s"):
            # A short word with one letter changed is often another word, as State is to status.
            swapped = sorted(typed) == sorted(spelt)
            if (len(typed) >= 7 or swapped) and OSA.distance(typed, spelt) == 1:
                return name
    return None
