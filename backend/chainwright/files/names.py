"""What a network's other tables tell about a sheet that does not explain itself."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

from chainwright.files.cells import CellReader
from chainwright.files.layout import Column, Layout
from chainwright.files.sheets import Fault, Raw, shown
from chainwright.files.vocabulary import choice_named, loose, words_of
from chainwright.network.fields import PLANNER_NAMES, SETTINGS, TABLES, Field
from chainwright.network.periods import month_number
from chainwright.network.tables import Network

_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|Q[1-4]", re.IGNORECASE)
_COUNTED = re.compile(r"(?:(?:age|year|period|week|wk|month|day|[pwy])[ .]*)?(\d{1,4})", re.I)


@lru_cache(maxsize=10_000, typed=True)
def is_period(raw: Raw) -> bool:
    """Whether a cell is meant for a period, even if it turns out to be a faulty one."""
    text = shown(raw)
    if isinstance(raw, date) or _DATE.fullmatch(text) or _COUNTED.fullmatch(text):
        return True
    words = [word for word in words_of(text) if not word.isdigit()]
    if len(words) == 1 and month_number(words[0]):
        return True
    read = CellReader(Column(TABLES["demand"].fields["period"], [raw], [0])).read()[0]
    return not isinstance(read, Fault | None)


def count_in(raw: Raw) -> int | None:
    """3 for “Year 3” or “Week 3”."""
    found = _COUNTED.fullmatch(shown(raw))
    return int(found[1]) if found else None


def mostly(findings: Iterable[object]) -> bool:
    found = list(map(bool, findings))
    return 2 * sum(found) > len(found)


@dataclass
class Names:
    """Every name is kept in its loose form."""

    of: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))  # by table
    kinds: dict[str, str] = field(default_factory=dict)  # of each site
    filled: dict[str, set[str]] = field(default_factory=dict)  # the columns of each table
    planner: str | None = None
    used_sites: set[str] = field(default_factory=set)  # by the tables that refer to them

    @property
    def every(self) -> set[str]:
        return set[str]().union(*self.of.values())

    @property
    def planners(self) -> set[str]:
        """Those that the network may be meant for."""
        if self.planner:
            return {self.planner}
        fitting = set(PLANNER_NAMES).intersection(*(TABLES[t].planners for t in self.filled))
        return fitting or set(PLANNER_NAMES)

    def uses(self, field: Field) -> bool:
        return not self.planner or self.planner in field.planners

    def fits(self, key: Field, raw: Raw) -> bool:
        """Whether the cell is known to be a value of the key."""
        if key.type == "period":
            return is_period(raw)
        if key.type == "whole":
            return count_in(raw) is not None
        if key.table == "lane_rules" and not key.refers_to:
            kind = choice_named(TABLES["sites"].fields["kind"], shown(raw))
            return bool(kind) and loose(shown(raw)) not in self.of["sites"]
        return loose(shown(raw)) in self.of[key.refers_to]

    def kinds_of(self, cells: Iterable[Raw]) -> set[str]:
        return {kind for cell in cells if (kind := self.kinds.get(loose(shown(cell))))}

    def learn(self, table: str, columns: dict[str, Sequence[Raw]]) -> None:
        spec = TABLES[table]
        self.filled.setdefault(table, set()).update(columns)
        for name, cells in columns.items():
            source = table if name == spec.naming_key else spec.fields[name].refers_to
            # Products and scenarios need no table of their own.
            if name == spec.naming_key or source in ("products", "scenarios"):
                self.of[source] |= {loose(shown(cell)) for cell in set(cells)} - {""}
            elif source == "sites":
                self.used_sites |= {loose(shown(cell)) for cell in set(cells)}
        if table == "sites" and {"site", "kind"} <= columns.keys():
            kinds = {c: choice_named(spec.fields["kind"], shown(c)) for c in set(columns["kind"])}
            for site, cell in zip(columns["site"], columns["kind"], strict=True):
                if kind := kinds[cell]:
                    self.kinds[loose(shown(site))] = kind
        if table == "settings" and "planner" in columns:
            self.planner = choice_named(SETTINGS["planner"], shown(columns["planner"][0]))


def names_from(base: Network | None, layouts: Iterable[Layout]) -> Names:
    names = Names(planner=base.setting("planner") if base else None)
    for name, table in base.tables.items() if base else ():
        names.learn(name, {c: ["" if x is None else x for x in table[c]] for c in table.columns})
    for layout in layouts:
        if layout.columns:
            names.learn(layout.table, {c.field.column: c.cells for c in layout.columns})
    return names
