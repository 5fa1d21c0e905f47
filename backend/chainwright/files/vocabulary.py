"""Tells which table, column or choice a word means, however it is spelt."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

from chainwright.network.fields import TABLES, Field
from chainwright.network.periods import month_number

GUIDE_SHEET = "Guide"  # of a template
_NOTES = {"note", "comment", "remark", "readme", "description", "about", "info", "instruction"}
_CHOICE_SYNONYMS = {
    "customer": "shop|store|client|retailer|market|outlet",
    "warehouse": "dc|depot|distribution centre|distribution center",
    "plant": "factory|abattoir|slaughterhouse",
    "supplier": "vendor",
    "farm": "farmer|grower",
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
_MARGINS = dict.fromkeys(("supply", "capacity", "available", "availability"), "supply.capacity")
_MARGINS |= dict.fromkeys(("demand", "requirement", "required", "need", "order"), "demand.quantity")
_MARGINS |= dict.fromkeys(("fixedcost", "contractcost"), "sites.fixed_cost")
_WHEN = re.compile(
    r"(week|month|period) (commencing|starting|beginning|ending|start|of|no|nr|number)|w c"
    r"|(delivery|due|required|ship|shipping|calendar|planning) (date|week|month|period)"
)
_NAMING = {"name", "id", "code", "list", "data", "site", "location"}
_TOTAL = re.compile(
    r"(grand |sub-?|row |column )?(totals?|sum|average|avg|mean):?|totals?\b.*|.* total", re.I
)
_DEFAULT_NAME = re.compile(
    r"(?:.* - )?(sheet|tabelle|feuil|feuille|hoja|foglio|blad|planilha|arkusz|data|export) ?\d*",
    re.I,
)
_UNIT = re.compile(r"(.+?)\s*(?:[(\[](.*)[)\]]|(%))", re.DOTALL)
# "01 sites", "sites (2)", and "Book - sites" as Google Sheets names a download.
_DECORATED = re.compile(r"(?:.* - |\d+[\W_]*)?(.+?)(?: ?\(\d+\))?", re.DOTALL)


@dataclass(frozen=True)
class Match:
    """What a word was taken to mean."""

    name: str
    exact: bool  # by its own name, which outranks a synonym
    unit: str = ""  # "kg" in "Capacity (kg)"
    loosely: bool = False  # as “Customer name”, which a synonym outranks


@lru_cache(maxsize=10_000)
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
# Words that say what a matrix holds, though they would be too vague to head a column.
_IN_TITLES = {
    "lanes": _index(
        {
            "unit_cost": ("price", "tariff"),
            "distance": ("mile", "mileage", "kilometre", "kilometer"),
        }
    ),
    "supply": _index({"capacity": ("availability",)}),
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
    if match := _FIELDS[table].get(fold(word)):
        return match
    return _key_named(table, word[:200])


@lru_cache(maxsize=10_000)
def _key_named(table: str, word: str) -> Match | None:
    """The key that “Product code”, “From site” or any kind of site means."""
    fields = TABLES[table].fields
    if "site" in fields and kind_named(word):
        return Match("site", False, loosely=True)
    if "period" in fields and _WHEN.fullmatch(" ".join(words_of(word)).casefold()):
        return Match("period", False, loosely=True)
    *words, last = words_of(word) or [""]
    match = _FIELDS[table].get(fold("".join(words)))
    if match and fields[match.name].key and (fold(last) in _NAMING or kind_named(last)):
        return Match(match.name, False, loosely=True)
    return None


def kind_named(word: str) -> str | None:
    """The kind of site that a sheet's name or a header means: “DCs”, or “Farm name”."""
    inner = _DECORATED.fullmatch(word[:200])
    words = [part for part in words_of(inner[1] if inner else word) if fold(part) not in _NAMING]
    return choice_named(TABLES["sites"].fields["kind"], " ".join(words))


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]))


def _phrases(text: str, index: dict[str, Match]) -> list[str]:
    """What the words of a text mean, in order. The longest phrase wins, as in “setup cost”."""
    words, found, start = words_of(text), [], 0
    while start < len(words):
        for length in (4, 3, 2, 1):
            if match := index.get(fold("".join(words[start : start + length]))):
                found.append(match.name)
                break
        start += length
    return list(dict.fromkeys(found))


def tables_mentioned(text: str) -> list[str]:
    return _phrases(text, _TABLES)


def fields_mentioned(table: str, text: str) -> list[str]:
    return _phrases(text, _FIELDS[table] | _IN_TITLES.get(table, {}))


def unit_in(title: str) -> str:
    """“km” in “Distances (km)”. Miles count even without brackets, as they are not kilometres."""
    found = re.search(r"[(\[]([^\d()\[\]]{1,20})[)\]]|\b(miles?)\b", title, re.IGNORECASE)
    return (found[1] or found[2]).strip() if found else ""


def margin_meant(label: str) -> str | None:
    """The field that a row or column beside a matrix of lanes holds."""
    return _MARGINS.get(fold(re.split(r"[(\[]", loose(label))[0].removeprefix("total ")))


def is_total(word: str) -> bool:
    return bool(_TOTAL.fullmatch(word[:200]))


def timeless(text: str) -> str:
    """What stays of a name or header from month to month."""
    words = re.findall(r"[^\W\d_]+", " ".join(words_of(text)))
    return "".join(fold(word) for word in words if not month_number(word))


def loose(name: str) -> str:
    """A name without its case and stray spaces."""
    return " ".join(name.casefold().split())


def is_header(word: str) -> bool:
    """Whether the word heads a column of any table, or of a matrix as “From\\To” and “Jan” do."""
    parts = re.split(r"[\\/]", re.split(r"[(\[]", word)[0])
    return all(fold(part) in _ANY_HEADER for part in parts) or bool(month_number(word.strip()))


def is_default_name(sheet: str) -> bool:
    """Whether a program gave the sheet its name, as “Sheet1”."""
    return bool(_DEFAULT_NAME.fullmatch(sheet))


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


def nearest_field(table: str, header: str, wanted: Iterable[str]) -> str | None:
    """The wanted field that an unknown header most likely means, for the user to confirm."""
    from rapidfuzz import fuzz, process

    wanted = set(wanted)
    if len(said := [name for name in fields_mentioned(table, header) if name in wanted]) == 1:
        return said[0]
    words = [word for word, match in _FIELDS[table].items() if match.name in wanted]
    near = process.extractOne(fold(header), words, scorer=fuzz.ratio, score_cutoff=70)
    return _FIELDS[table][near[0]].name if near else None
