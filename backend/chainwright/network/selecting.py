"""What the `where` of a change stands for in one network."""

from collections.abc import Sequence
from functools import cached_property

from chainwright.network.fields import TABLES
from chainwright.network.integrity import choose_planner, names_in
from chainwright.network.lookup import Lookup
from chainwright.network.problems import Report, did_you_mean
from chainwright.network.tables import Cell, Network


class Misfit(ValueError):  # noqa: N818
    """A change does not fit the network. The arguments are a message and a remedy."""


class Selector:
    def __init__(self, network: Network) -> None:
        self.network = network

    @cached_property
    def lookup(self) -> Lookup:
        return Lookup(self.network, choose_planner(self.network, Report()) or "", Report())

    def cells(self, table: str, column: str, labels: Sequence[str | int]) -> list[Cell]:
        """The cells that the labels name, each once."""
        return list(dict.fromkeys(c for label in labels for c in self._named(table, column, label)))

    def column(self, table: str, column: str) -> list[Cell]:
        """A column's cells as `cells` writes them. Only a key stays blank."""
        field, cells = TABLES[table].fields[column], self.network.table(table)[column]
        if field.type == "period":
            periods, positions = self._periods, self.lookup.calendar.positions
            return [periods[positions[cell]] if cell in positions else cell for cell in cells]
        return cells if field.key else [cell or field.default or "" for cell in cells]

    @cached_property
    def _periods(self) -> list[Cell]:
        """One way to write each period, which the network's calendar accepts."""
        calendar = self.lookup.calendar
        typed = {position: cell for cell, position in calendar.positions.items()}
        numbered = calendar.first_day is None or self.network.setting("start_date")
        return [
            typed.get(n, n + 1 if numbered else int(label) if label.isdigit() else label)
            for n, label in enumerate(calendar.labels)
        ]

    def _named(self, table: str, column: str, label: str | int) -> list[Cell]:
        field = TABLES[table].fields[column]
        defining = table if field.key == "required" else field.refers_to
        if field.type == "period":
            labels = self.lookup.calendar.labels
            known = {str(n): [cell] for n, cell in enumerate(self._periods, 1)}
            known |= {name: [cell] for name, cell in zip(labels, self._periods, strict=True)}
        elif defining == "sites":
            known = self._sites
        elif defining:
            known = {name: [name] for name in names_in(self.network, defining)}
        elif field.type == "whole" and str(label).isdecimal():
            return [int(label)]
        else:
            cells = field.choices or self.network.table(table)[column]
            known = {str(cell): [cell] for cell in cells if cell is not None}
        folded = {name.casefold(): cells for name, cells in known.items()}
        if found := known.get(str(label)) or folded.get(str(label).strip().casefold()):
            return found
        what = "site, group or kind of site" if defining == "sites" else column
        remedy = f"{did_you_mean(str(label), known)}Correct the change, or drop it."
        raise Misfit(f"The network has no {what} “{label}”.", remedy)

    @cached_property
    def _sites(self) -> dict[str, list[Cell]]:
        """By name, group and kind. Where one word is several of these, the narrowest holds."""
        sites = self.network.table("sites")
        known: dict[str, list[Cell]] = {}
        for column in ("kind", "group", "site"):
            members: dict[str, list[Cell]] = {}
            for label, site in zip(sites[column], sites["site"], strict=True):
                if label is not None:
                    members.setdefault(label, []).append(site)
            known |= members
        return known
