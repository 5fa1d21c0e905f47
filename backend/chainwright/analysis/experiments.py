"""An experiment as far as it has come: as blocks, as JSON and as files."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from chainwright.analysis.designs import Design, Sweep, Tornado
from chainwright.analysis.outcomes import Findings, Outcome
from chainwright.analysis.races import read_race
from chainwright.analysis.sweeps import read_sweep
from chainwright.analysis.tornadoes import read_tornado
from chainwright.engine.checking import Checked
from chainwright.files import csv_bytes
from chainwright.files.book import Book
from chainwright.views.blocks import Block, Listing, Note
from chainwright.views.report import blocks_report
from chainwright.wording import counted, listing

_MOST_CAUSES = 3
_STYLES = {"money": "amount", "percent": "percent"}


@dataclass(frozen=True)
class Results:
    name: str
    basis: str  # the network that was solved, in words
    checked: Checked  # that network, before any step's own changes
    design: Design
    outcomes: list[Outcome]
    notes: list[str]

    @cached_property
    def _findings(self) -> Findings:
        checked, design = self.checked.as_asked(self.design.options), self.design
        if isinstance(design, Sweep):
            return read_sweep(checked, design, self.outcomes)
        if isinstance(design, Tornado):
            return read_tornado(checked, design, self.outcomes)
        return read_race(checked, design, self.outcomes)

    @property
    def summary(self) -> str:
        states, total = [o.state for o in self.outcomes], counted(len(self.outcomes), "run")
        said = self._findings.summary
        if pending := sum(outcome.plan is None for outcome in self.outcomes):
            so_far = f" So far: {said}" if pending < len(states) else ""
            return f"{len(states) - pending} of {total} ended.{so_far}"
        if stopped := states.count("stopped"):
            return f"{said} Stopped early: {stopped} of {total}."
        return said

    def _causes(self) -> list[str]:
        names: dict[str, list[str]] = {}
        for outcome in self.outcomes:
            if outcome.cause:
                names.setdefault(outcome.cause, []).append(outcome.name)
        return [f"{listing(alike)}: {cause}" for cause, alike in names.items()][:_MOST_CAUSES]

    @cached_property
    def blocks(self) -> list[Block]:
        """The notes come last, so that a listing keeps its position while the runs end."""
        return [*self._findings.blocks, *map(Note, [*self._causes(), *self.notes])]

    @property
    def listings(self) -> list[Listing]:
        """The last stands for the whole experiment."""
        return [block for block in self.blocks if isinstance(block, Listing)]

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.design.kind,
            "name": self.name,
            "planner": self.checked.planner.name,
            "summary": self.summary,
            "notes": self.notes,
            "design": self.design.model_dump(),
            "runs": [outcome.to_dict() for outcome in self.outcomes],
            **self._findings.document,
        }

    def _workbook(self) -> bytes:
        book = Book()
        sheet = book.page("Summary", [110])
        book.put(sheet, 0, 0, self.name, "title")
        notes = [block.text for block in self.blocks if isinstance(block, Note)]
        currency = self.checked.lookup.units.currency
        money = [f"Money is in {currency}."] if currency else []
        for row, text in enumerate([self.basis, self.summary, *notes, *money], 1):
            book.put(sheet, row, 0, text, "prose")
        for table in reversed(self.listings):
            styles = {c.label: _STYLES.get(c.format, "") for c in table.columns}
            book.table(table.title, _cells(table), styles)
        return book.to_bytes()

    def file(self, extension: str) -> bytes:
        """As "html", "xlsx", "csv" or "json"."""
        if extension == "html":
            blocks = [Note(self.summary), *self.blocks]
            return blocks_report(self.name, self.basis, blocks, self.checked.lookup.units)
        if extension == "csv":
            cells = _cells(self.listings[-1])
            return csv_bytes(list(cells), zip(*cells.values(), strict=True))
        return self._workbook() if extension == "xlsx" else json.dumps(self.to_dict()).encode()


def _cells(table: Listing) -> dict[str, list[Any]]:
    return {column.label: [row.get(column.key) for row in table.rows] for column in table.columns}
