"""Tells whether a sheet is a matrix, which keys run down and across it, and what its cells hold."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from chainwright.files.grids import Strip, is_number
from chainwright.files.headings import ENDS, Heading, headings_of
from chainwright.files.names import Names, is_period, mostly
from chainwright.files.outlines import Outline
from chainwright.files.sheets import Raw, shown
from chainwright.files.tableaus import END_OF, is_tableau
from chainwright.files.vocabulary import (
    Match,
    field_named,
    fields_mentioned,
    is_notes,
    is_total,
    loose,
)
from chainwright.network.fields import TABLES
from chainwright.network.problems import did_you_mean
from chainwright.wording import listing

# What a matrix holds unless it says otherwise, where its table has several values.
_USUAL = {"demand": ["quantity"], "lanes": ["unit_cost"], "supply": ["capacity", "yield"]}
_STAGES = {"supplier": 0, "farm": 0, "mill": 1, "plant": 1, "customer": 3}  # any other is 2
_MONEY = re.compile(r"\b(cost|price|revenue|turnover)s?\b", re.IGNORECASE)
_IN_MAPPING = "or choose it in the mapping."


class Unclear(Exception):  # noqa: N818
    """The matrix could be read in several ways. The arguments are the cause and the remedy."""


def _either(names: list[str]) -> str:
    return " or ".join(names)


def _headers(strips: list[Strip]) -> str:
    return listing([f"“{strip.header}”" for strip in strips], 3)


def _refuse_repeats(spread: list[Strip]) -> None:
    counts = Counter(loose(strip.header) for strip in spread)
    if repeated := [strip for strip in spread if counts[loose(strip.header)] > 1]:
        raise Unclear(
            f"“{repeated[0].header}” heads several columns of the matrix.",
            "Above the first column of each group, write its year, or a product or scenario "
            "that another table names. Or move that key to a column at the left.",
        )


class _Finder:
    def __init__(self, outline: Outline, table: str, names: Names) -> None:
        self.outline, self.table, self.names = outline, table, names
        self.fields, self.chosen = outline.fields, outline.chosen
        self.meanings = dict(outline.meanings)
        self.corner, *self.rest = [s for s in outline.strips if not s.empty or s.header]
        self.labels: str = ""  # the one value that a row's label names, as “Amount”
        if self.corner not in outline.corrected:
            self._read_corner()

    def _read_corner(self) -> None:
        """The corner may name what is across, or in the cells, rather than what is below it."""
        corner, match = self.corner, self.meanings.get(self.corner)
        if len(corner.sample) == 1 and not self._key_holding(corner, list(self.fields)):
            label = field_named(self.table, shown(corner.sample[0]))
            if label and not self.fields[label.name].key:
                self.labels = label.name
        is_key = match and match.name in TABLES[self.table].keys
        if match and (self.labels or not (is_key or corner.holds_numbers)):
            del self.meanings[corner]

    def _key_holding(self, strip: Strip, keys: list[str]) -> list[str]:
        cells = [cell for cell in strip.sample if not is_total(shown(cell))]
        fitting = [k for k in keys if mostly(self.names.fits(self.fields[k], c) for c in cells)]
        return [key for key in fitting if self.fields[key].refers_to] or [
            key for key in fitting if self.fields[key].key
        ]

    @property
    def claimed(self) -> set[str]:
        return {match.name for strip, match in self.meanings.items() if not strip.empty}

    @property
    def free_keys(self) -> list[str]:
        keys = [key for key in TABLES[self.table].keys if key not in self.claimed]
        return [key for key in keys if self.names.uses(self.fields[key])]

    @property
    def values(self) -> list[str]:
        values = [name for name, field in self.fields.items() if not field.key]
        return [name for name in values if self.names.uses(self.fields[name])] or values

    def _may_be_across(self) -> list[Strip]:
        # A product may be called Feed, and a site Plant.
        named = self.names.every
        # A single row of values needs no key at its left.
        keyless = len(self.corner.cells) == 1 and any(
            self.names.fits(self.fields[key], self.corner.raw_header) for key in self.free_keys
        )
        return [
            strip
            for strip in [self.corner] * (keyless and self.corner.holds_numbers) + self.rest
            if strip.header
            and strip not in self.outline.corrected
            and (strip not in self.meanings or loose(strip.header) in named)
            and (loose(strip.header) in named or not is_notes(strip.header))
        ]

    def _across(self, strips: list[Strip]) -> str | None:
        keys = self.free_keys
        counts = {
            k: sum(self.names.fits(self.fields[k], s.raw_header) for s in strips) for k in keys
        }
        if most := max(counts.values(), default=0):
            best = [key for key in keys if counts[key] == most]
            if set(best) == set(ENDS):
                return "destination"  # for now: `_orient` decides
            # “P1” is a product if one is called so, but “1” may still be a period.
            if len(best) > 1 and not all(is_number(strip.raw_header) for strip in strips):
                best = [key for key in best if self.fields[key].refers_to] or best
            if len(best) > 1 and "site" in best and self.corner not in self.meanings:
                best.remove("site")
        elif len(strips) > 1 and not self.claimed & set(self.values):
            best = keys
            if self.table == "lanes":
                return next((end for end in reversed(ENDS) if end in keys), None)
        else:
            return None
        said = [key for key in self._mentioned(self.corner.header, self._title) if key in best]
        said = said[-1:] if "\\" in self.corner.header else [key for key in said if key != "site"]
        if len(said) == 1 or (most and len(best) == 1):
            return (said or best)[0]
        if not best or not (most or self.table in _USUAL or len(self.values) == 1):
            return None
        message = f"This looks like a matrix, but {_headers(strips)} could be of {_either(best)}."
        if not most:
            message = (
                f"The headers {_headers(strips)} are not columns of {self.table}, nor periods, "
                "nor names from the other tables, so nothing says what they are."
            )
        raise Unclear(message, f"Say it in a title, such as “By {best[-1]}”, {_IN_MAPPING}")

    @property
    def _title(self) -> str:
        return self.outline.grid.title(self.outline.top or 0)

    @property
    def _is_tableau(self) -> bool:
        return is_tableau(self.outline, self.names)

    def _mentioned(self, *texts: str) -> list[str]:
        return list(dict.fromkeys(n for text in texts for n in fields_mentioned(self.table, text)))

    def _value(self) -> str:
        free = [name for name in self.values if name not in self.claimed]
        for text in (self.labels, self.corner.header, self._title, self.outline.grid.name):
            said = [name for name in self._mentioned(text) if name in free]
            if len(said) == 1:
                return said[0]
            if said:
                free = said
                break
        else:
            usual = [name for name in _USUAL.get(self.table, free) if name in free]
            if "area" not in self.names.filled.get("sites", ()) and "capacity" in usual:
                usual = ["capacity"]  # a yield would need an area
            if self.table == "lanes" and self.outline.guessed and not self._is_tableau:
                usual = free
            if len(usual) > 1:
                filled = self.names.filled.get(self.table, ())
                usual = [name for name in usual if name in filled] or usual
            about = f"{self.corner.header} {self._title} {self.outline.grid.name}"
            if _MONEY.search(about):
                usual = [name for name in usual if "money" in self.fields[name].unit]
            if len(usual) == 1:
                return usual[0]
            free = usual or free
        message = f"This is a matrix, but its cells could hold {_either(free or self.values)}."
        raise Unclear(message, f"Write which in a title above it, {_IN_MAPPING}")

    def _spread(self, across: str, strips: list[Strip]) -> list[Strip]:
        """The columns across. One with a faulty header is among them, so that it is named."""
        key, names = self.fields[across], self.names
        known = [strip for strip in strips if names.fits(key, strip.raw_header)]
        others = [s for s in strips if s not in self.meanings and not is_total(s.header)]
        others = [strip for strip in set(others) - set(known) if strip.holds_numbers]
        if known and not self.chosen.across:
            first, last = known[0].position, known[-1].position
            others = [
                strip
                for strip in others
                if first < strip.position < last
                or (key.refers_to and strip.position > last)
                or did_you_mean(strip.header, names.of[key.refers_to])
            ]
        return sorted(known + others, key=lambda strip: strip.position)

    def _find_keys_down(self, across: Collection[str], spread: list[Strip]) -> None:
        """Gives a key to each column at the left whose header names none."""
        for strip in [self.corner, *self.rest]:
            if strip.position >= spread[0].position:
                return
            settled = strip in self.meanings or strip in self.outline.corrected
            if settled or strip.empty or (strip is self.corner and self.labels):
                continue
            free = [key for key in self.free_keys if key not in across]
            holding = self._key_holding(strip, free)
            if strip is not self.corner:
                holding = [key for key in holding if not strip.holds_numbers]
            elif len(holding) != 1 and not self.claimed & set(TABLES[self.table].keys):
                said = [key for key in self._mentioned(strip.header) if key in free]
                holding = said[:1] or holding or free[:1]
            if len(holding) == 1:
                self.meanings[strip] = Match(holding[0], False)
            elif len({field_named(self.table, name) for name in strip.names} - {None}) > 1:
                message = f"The rows hold different things, such as “{shown(strip.sample[0])}”."
                raise Unclear(message, "Give each its own sheet, or its own column.")

    def _stages(self, cells: list[Raw]) -> list[int]:
        return sorted(_STAGES.get(kind, 2) for kind in self.names.kinds_of(cells))

    def _origins_are_down(self, down: Strip, spread: list[Strip]) -> bool:
        said = [name for name in self._mentioned(down.header) if name in ENDS]
        if said:
            return said[0] == "origin"
        if margins := self.claimed & set(END_OF):
            return END_OF[min(margins)] == "origin"
        below, beside = self._stages(down.sample), self._stages([s.raw_header for s in spread])
        if below and beside and (below[0], below[-1]) != (beside[0], beside[-1]):
            if below[0] <= beside[0] and below[-1] <= beside[-1]:
                return True
            # Where used goods come back, a customer is an origin too.
            returns = "returns_as" in self.names.filled.get("products", ())
            if below[0] >= beside[0] and below[-1] >= beside[-1] and not returns:
                return False
        cells = {
            (loose(shown(name)), loose(strip.header)): cell
            for strip in spread
            for name, cell in zip(down.cells, strip.cells, strict=True)
        }
        if all(cells.get((other, one)) == cell for (one, other), cell in cells.items()):
            return True  # the same either way
        raise Unclear(
            "This is a matrix, but the sites' kinds do not tell whether origins are down or across.",
            f"Write “From” or “To” above the first column, {_IN_MAPPING}",
        )

    def _orient(self, across: str, spread: list[Strip]) -> str:
        if across not in ENDS or self.chosen.across:
            return across
        for strip, match in self.meanings.items():
            if match.name in ENDS and strip not in self.outline.meanings:
                down, across = ENDS if self._origins_are_down(strip, spread) else ENDS[::-1]
                self.meanings[strip] = Match(down, False)
        return across

    def _compound(self) -> dict[Strip, Heading]:
        """The columns whose headers name a value and a key, or several keys."""
        found = headings_of(self._may_be_across(), self.table, self.names)
        has_usual = self.claimed & set(_USUAL.get(self.table, self.values))
        return {
            strip: heading
            for strip, heading in found.items()
            if (heading.value or (len(heading.keys) > 1 and not has_usual))
            and self.claimed.isdisjoint([*heading.keys, heading.value])
        }

    def _take(self, headings: dict[Strip, Heading]) -> None:
        outline, spread = self.outline, list(headings)
        keys = list(headings[spread[0]].keys)
        self._find_keys_down(keys, spread)
        outline.spread, outline.meanings, outline.across = spread, self.meanings, keys[-1]
        said = [heading.value for heading in headings.values()]
        outline.value = (self.chosen.value or self._value()) if None in said else said[0]
        outline.headings = {
            strip: replace(heading, value=heading.value or outline.value)
            for strip, heading in headings.items()
        }
        _refuse_repeats(spread)

    def find(self) -> None:
        if headings := self._compound():
            self._take(headings)
            return
        outline, chosen = self.outline, self.chosen
        usual = set(_USUAL.get(self.table, self.values))
        other = (
            set(self._mentioned(outline.grid.name, self._title)) & set(self.values) - self.claimed
        )
        if self.claimed & usual and not (other or chosen.across or chosen.value):
            return  # it has its values in a column
        strips = self._may_be_across()
        telling = [s for s in strips if s.holds_numbers and not s.empty and not is_total(s.header)]
        across = chosen.across or self._across(telling)
        if not across or not (spread := self._spread(across, strips)):
            return
        for strip in spread:
            self.meanings.pop(strip, None)
        if chosen.across:
            self._make_room(across)
        self._find_keys_down([across], spread)
        outline.spread = spread
        try:
            outline.across = across = self._orient(across, spread)
        finally:
            outline.meanings = self.meanings
        outline.value = chosen.value or self._value()
        self._check(across, outline.value, spread)

    def _make_room(self, across: str) -> None:
        """The user's choice of what is across outranks a header that names the same key."""
        for strip, match in list(self.meanings.items()):
            if match.name == across and strip not in self.outline.corrected:
                del self.meanings[strip]

    def _check(self, across: str, value: str, spread: list[Strip]) -> None:
        if twice := sorted({across, value} & self.claimed):
            message = f"Both a column and the matrix give {twice[0]}."
            raise Unclear(message, "Leave the column out, or correct the mapping.")
        _refuse_repeats(spread)
        key = self.fields[across]
        if self.names.of[key.refers_to] and key.refers_to not in self.names.filled:
            for strip in spread:
                if not self.names.fits(key, strip.raw_header) and not is_period(strip.raw_header):
                    message = f"No other table names this {across}, so it was taken for a new one."
                    remedy = did_you_mean(strip.header, self.names.of[key.refers_to]).strip()
                    self.outline.tell("warning", message, remedy, strip.header)


def find_matrix(outline: Outline, table: str, names: Names) -> None:
    """Completes the outline of a sheet that is a matrix. Raises Unclear rather than guess."""
    could_be = {"optional", ""} <= {field.key for field in outline.fields.values()}
    if could_be and outline.chosen.across != "" and not all(s.empty for s in outline.strips):
        _Finder(outline, table, names).find()
