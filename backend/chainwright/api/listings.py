"""Sorts, searches and pages the rows of a listing."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

from fastapi import HTTPException

from chainwright.views.blocks import Listing

_DIGITS = re.compile(r"[0-9]+")


def _natural(cell: Any) -> tuple[bool, Any]:
    """Numbers before text, and “Farm 2” before “Farm 10”."""
    if isinstance(cell, str):
        return True, _DIGITS.sub(lambda digits: digits[0].zfill(20), cell.casefold())
    return False, cell


class SortableListing:
    """Remembers its last few orders, so that turning a page costs only that page."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self._keys = [column.key for column in listing.columns]
        self._order = lru_cache(maxsize=4)(self._find_order)

    def rows(
        self, sort: str | None, descending: bool, search: str, part: slice = slice(None)
    ) -> tuple[list[dict[str, Any]], int]:
        """A part of the rows that match the search, and the number of them all."""
        if sort is not None and sort not in self._keys:
            choices = ", ".join(self._keys)
            raise HTTPException(422, f"There is no column “{sort}”. Choose from: {choices}.")
        order = self._order(sort, descending, search.strip().casefold())
        return [self.listing.rows[position] for position in order[part]], len(order)

    @cached_property
    def _texts(self) -> list[str]:
        # Fractions are shown rounded, so a match in their far digits would look like a mistake.
        return [
            "\n".join(
                str(round(cell, 4) if isinstance(cell, float) else cell)
                for key in self._keys
                if (cell := row.get(key)) is not None
            ).casefold()
            for row in self.listing.rows
        ]

    def _find_order(self, sort: str | None, descending: bool, search: str) -> Sequence[int]:
        if search:
            texts = self._texts
            return [p for p in self._order(sort, descending, "") if search in texts[p]]
        positions = range(len(self.listing.rows))
        if sort is None:
            return positions[::-1] if descending else positions
        cells = [row.get(sort) for row in self.listing.rows]
        ranks = {cell: _natural(cell) for cell in set(cells) - {None}}
        filled = [p for p in positions if cells[p] is not None]
        filled.sort(key=lambda p: ranks[cells[p]], reverse=descending)
        return filled + [p for p in positions if cells[p] is None]
