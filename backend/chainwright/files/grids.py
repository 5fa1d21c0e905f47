"""A sheet's filled rows, cut into columns below whichever row is taken for its header."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from chainwright.files.layout import HEADER_WITHIN_ROWS, filled_rows
from chainwright.files.numbers import read_number
from chainwright.files.sheets import Cells, Fault, Raw, is_blank, quoted, shown
from chainwright.files.vocabulary import loose

DASHES = {"-", "\u2013", "\u2014", "n/a", "N/A", "n.a."}  # nothing, in a matrix
_SAMPLED_ROWS = 200


def is_number(raw: Raw) -> bool:
    return isinstance(raw, int | float) or (isinstance(raw, str) and bool(read_number(raw)))


@dataclass(frozen=True, eq=False)
class Strip:
    """A column of a sheet: its header, and the cells below."""

    position: int
    raw_header: Raw
    cells: Sequence[Raw]

    @cached_property
    def header(self) -> str:
        return quoted(self.raw_header)

    @cached_property
    def empty(self) -> bool:
        return all(map(is_blank, self.cells))

    @cached_property
    def sample(self) -> list[Raw]:
        """The first different cells, which are enough to tell what the column holds."""
        found: dict[Raw, None] = {}
        for cell in self.cells[: 50 * _SAMPLED_ROWS]:
            if not is_blank(cell):
                found[cell] = None
                if len(found) == _SAMPLED_ROWS:
                    break
        return list(found)

    @cached_property
    def holds_numbers(self) -> bool:
        cells = [cell for cell in self.sample[:20] if shown(cell) not in DASHES]
        return 2 * sum(is_number(c) or isinstance(c, Fault) for c in cells) >= len(cells)

    @cached_property
    def names(self) -> list[str]:
        return [loose(shown(cell)) for cell in self.sample]


@dataclass(eq=False)
class Grid:
    name: str
    cells: Cells
    _cuts: dict[int, list[Strip]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.rows, self.numbers = filled_rows(self.cells)

    @cached_property
    def opening(self) -> list[list[Raw]]:
        """The filled cells of each row that may be the header."""
        return [[c for c in row if not is_blank(c)] for row in self.rows[:HEADER_WITHIN_ROWS]]

    @cached_property
    def words(self) -> list[list[str]]:
        """Of those, the ones that could name a field."""
        texts = ([quoted(c) for c in row[:500] if isinstance(c, str)] for row in self.opening)
        return [[text for text in row if any(map(str.isalpha, text))] for row in texts]

    @cached_property
    def wide_rows(self) -> list[int]:
        """Those of the first rows that are too full to be a title."""
        widths = list(map(len, self.opening))
        # A matrix has a blank corner.
        corners = [bool(row) and is_blank(row[0]) for row in self.rows[:HEADER_WITHIN_ROWS]]
        return [i for i, n in enumerate(widths) if n > 0.6 * max(widths) - corners[i] * (n > 1)]

    def title(self, top: int) -> str:
        return " ".join(quoted(cell) for row in self.opening[:top] for cell in row[:5])

    def strips(self, top: int) -> list[Strip]:
        if top not in self._cuts:
            columns = enumerate(zip_longest(*self.rows[top:], fillvalue=""))
            self._cuts[top] = [Strip(at, column[0], column[1:]) for at, column in columns]
        return self._cuts[top]
