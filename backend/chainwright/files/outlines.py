"""Finds the header row of a sheet that holds a given table, and what each column is."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property

from chainwright.files.grids import Grid, Strip, is_number
from chainwright.files.headings import Heading, heading_of
from chainwright.files.layout import Column, Layout, settle, unknown
from chainwright.files.mapping import SheetMapping, counterparts
from chainwright.files.names import Names, count_in, is_period, mostly
from chainwright.files.sheets import Raw, is_blank, quoted, shown
from chainwright.files.vocabulary import Match, field_named, loose, margin_meant
from chainwright.network.fields import TABLES, Field
from chainwright.network.problems import InvalidNetwork, Problem, Report, Severity
from chainwright.wording import counted, listing


@dataclass(eq=False)
class Outline:
    """What is made of one sheet. Its problems count only if the sheet is read in the end."""

    grid: Grid
    chosen: SheetMapping
    table: str | None = None
    top: int | None = None  # the header's index among the filled rows
    kind: str | None = None
    exact: bool = False  # named as the template names it
    guessed: bool = False  # its name does not say which table it is
    meanings: dict[Strip, Match] = field(default_factory=dict)
    across: str | None = None
    value: str | None = None
    spread: list[Strip] = field(default_factory=list)  # the columns across a matrix
    headings: dict[Strip, Heading] = field(default_factory=dict)  # where those say several things
    layouts: list[Layout] = field(default_factory=list)
    report: Report = field(default_factory=Report)
    subtotals: int = 0  # rows that were left out
    failure: InvalidNetwork | None = None  # why a sheet of no known table could not be loaded

    @property
    def fields(self) -> dict[str, Field]:
        return TABLES[self.table].fields if self.table else {}

    @property
    def strips(self) -> list[Strip]:
        return [] if self.top is None else self.grid.strips(self.top)

    @property
    def header_row(self) -> int | None:
        return None if self.top is None else self.grid.numbers[self.top]

    @cached_property
    def numbers(self) -> list[int]:
        """Of the rows below the header."""
        return self.grid.numbers[(self.top or 0) + 1 :]

    @cached_property
    def corrected(self) -> dict[Strip, str]:
        """The fields that the user chose."""
        if not self.chosen.columns:
            return {}
        strips = [s for s in self.strips if s.header or not s.empty]
        # Next month's “April” is not the “March” that was left out.
        lasting = [s.header for s in strips if not is_period(s.raw_header)]
        called = counterparts(lasting, [h for h in self.chosen.columns if not is_period(h)])
        called |= {header: header for header in self.chosen.columns}
        first = {strip.header: strip for strip in reversed(strips)}
        return {s: self.chosen.columns[called[h]] for h, s in first.items() if h in called}

    @property
    def open_strips(self) -> list[Strip]:
        """The filled columns that have no meaning yet."""
        taken = {*self.meanings, *self.spread, *self.corrected}
        return [strip for strip in self.strips if strip not in taken and not strip.empty]

    @property
    def claimed(self) -> set[str]:
        return {match.name for match in self.meanings.values()}

    def tell(self, severity: Severity, message: str, remedy: str = "", header: str = "") -> None:
        row = self.header_row or None
        self.report.add(Problem(severity, message, remedy, self.grid.name, row, header or None))

    def implied(self, name: str, value: Raw) -> Column:
        return Column(self.fields[name], [value] * len(self.numbers), self.numbers, implied=True)


def _count_up(cells: list[Raw]) -> bool:
    counts = [count_in(cell) or 0 for cell in cells]
    return len(counts) > 1 and counts == list(range(counts[0], counts[0] + len(counts)))


def _heads_a_matrix(row: list[Raw], table: str, names: Names) -> bool:
    keys = [key for key in TABLES[table].fields.values() if key.key == "optional"]
    cells = [cell for cell in row[:50] if not is_blank(cell)]
    if not cells or (not is_blank(row[0]) and loose(shown(row[0])) in names.of["sites"]):
        return False
    for key in keys:
        fitting = [cell for cell in cells if names.fits(key, cell)]
        if key.refers_to or not all(map(is_number, fitting)):
            named = fitting if key.refers_to else [c for c in fitting if not is_number(c)]
            amounts = (is_number(cell) for cell in cells if cell not in named)
            if 2 * len(fitting) >= len(cells) - 1 > 0 and len(named) > sum(amounts):
                return True
        elif _count_up(fitting):  # other plain numbers could as well be a row of values
            return True
    return False


def _is_data(outline: Outline, index: int, table: str, names: Names) -> bool:
    """Whether a row only happens to hold a field's synonym, as that of a customer called Shop."""
    grid = outline.grid
    matches = {word: match for word in grid.words[index] if (match := field_named(table, word))}
    if any(match.exact for match in matches.values()):
        return False
    if outline.chosen.columns.keys() & grid.words[index]:
        return False
    above = [i for i in grid.wide_rows if i < index and not any(map(is_number, grid.opening[i]))]
    is_site = any(loose(word) in names.of["sites"] | names.used_sites for word in matches)
    if any(map(is_number, grid.opening[index])):
        return bool(above or is_site) and not _heads_a_matrix(grid.rows[index], table, names)
    # Among rows of words alone, nothing but its place sets the header apart.
    follows = bool(above) and grid.numbers[above[-1]] == grid.numbers[index] - 1
    below = [cell for row in grid.opening[index + 1 : index + 3] for cell in row]
    lone = len({match.name for match in matches.values()}) == 1
    return follows and lone and not any(map(is_number, below))


def _header_index(outline: Outline, table: str, names: Names) -> int | None:
    grid, chosen = outline.grid, outline.chosen
    if chosen.header_row in grid.numbers[:1000]:
        return grid.numbers.index(chosen.header_row)

    def likeness(words: list[str], row: list[Raw]) -> tuple[int, bool]:
        fields = {match.name for word in words if (match := field_named(table, word))}
        fields |= {chosen.columns[word] or word for word in words if word in chosen.columns}
        return len(fields), len(row) > 1  # a title such as "Demand" stands alone

    scores = list(map(likeness, grid.words, grid.opening))
    for index in sorted(range(len(scores)), key=scores.__getitem__, reverse=True):
        if not scores[index][0] or not _is_data(outline, index, table, names):
            break
        scores[index] = (0, False)
    best = max(scores)
    top = scores.index(best) if best[0] else None
    if best[0] > 1:
        return top
    for index in grid.wide_rows:
        if index == top or _heads_a_matrix(grid.rows[index], table, names):
            return index
    first = grid.wide_rows[0]
    has_corner = is_blank(grid.rows[first][0]) or "\\" in shown(grid.rows[first][0])
    in_words = len(grid.opening[first]) > 1 and not any(map(is_number, grid.opening[first]))
    has_margin = table == "lanes" and any(map(margin_meant, grid.words[first][-2:]))
    if chosen.across or chosen.columns or ((has_corner or has_margin) and in_words):
        return first
    return top


def _break_ties(outline: Outline, names: Names) -> None:
    """Of an ID and a name, the key is the one that the other tables use."""
    for name, key in outline.fields.items():
        rivals = {s: m for s, m in outline.meanings.items() if m.name == name and not s.empty}
        if not key.key or len(rivals) < 2 or any(match.exact for match in rivals.values()):
            continue
        known = names.used_sites if key.table == "sites" else names.of[key.refers_to]
        ranks = {
            strip: (mostly(cell in known for cell in strip.names), not match.loosely)
            for strip, match in rivals.items()
        }
        for strip, rank in ranks.items():
            if rank < max(ranks.values()):
                del outline.meanings[strip]


def free_bracketed_keys(outline: Outline, table: str, names: Names) -> None:
    """“Qty (Jan)” beside “Qty (Feb)” is part of a matrix, and has no unit."""
    alike: dict[str, list[Strip]] = defaultdict(list)
    for strip, match in outline.meanings.items():
        heading = heading_of(strip.header, table, names) if match.unit else None
        if heading and heading.keys and strip not in outline.corrected:
            alike[match.name].append(strip)
    for strips in alike.values():
        for strip in strips if len(strips) > 1 else ():
            del outline.meanings[strip]


def find_columns(outline: Outline, table: str, names: Names) -> None:
    """Finds the header, and the columns that it or the user names."""
    grid, wanted = outline.grid, outline.chosen.header_row
    outline.top = _header_index(outline, table, names)
    if outline.top is None:
        remedy = f"Start the table with a row of headers from: {', '.join(outline.fields)}."
        place = (grid.name, grid.numbers[0])
        message, first = "No header row was found.", grid.opening[grid.wide_rows[0]]
        if not any(map(is_number, first)):
            words = listing([f"“{quoted(cell)}”" for cell in first], 3)
            message += f" Nothing among {words} names a column of {table}."
            remedy += " Or choose in the mapping what each column is."
        outline.report.add(Problem("error", message, remedy, *place))
        return
    if wanted not in (None, outline.header_row):
        message = (
            f"The mapping puts the header in row {wanted}, which is blank. This row was taken."
        )
        outline.tell("warning", message, "Correct the mapping.")
    if outline.top:
        message = f"{counted(outline.top, 'row')} above the header: left out."
        outline.report.add(Problem("notice", message, "", grid.name, grid.numbers[0]))
    for strip in outline.strips:
        match, name = field_named(table, shown(strip.raw_header)), outline.corrected.get(strip)
        if name:
            outline.meanings[strip] = Match(name, True, match.unit if match else "")
        elif name == "":
            outline.tell("notice", "This column was left out, as you chose.", "", strip.header)
        elif match:
            overruled = match.name in outline.corrected.values()
            outline.meanings[strip] = replace(match, exact=match.exact and not overruled)
    _break_ties(outline, names)
    free_bracketed_keys(outline, table, names)


def _headless(outline: Outline, strip: Strip) -> Problem:
    filled = [index for index, cell in enumerate(strip.cells) if not is_blank(cell)]
    place = (outline.grid.name, outline.numbers[filled[0]], None, quoted(strip.cells[filled[0]]))
    if outline.grid.cells.separator and strip.position >= len(outline.grid.rows[outline.top or 0]):
        message = f"There are more cells than headers, in {counted(len(filled), 'row')}."
        remedy = "Put quotation marks around a name or number that holds the separator."
        return Problem("error", message, remedy, *place)
    message = f"A column without a header was left out, with {counted(len(filled), 'value')}."
    return Problem("warning", message, "If it is needed, head it.", *place)


def settle_columns(outline: Outline) -> dict[str, tuple[Match, Strip]]:
    """One filled column for each field. Every other filled column is reported."""
    sheet, strangers = outline.grid.name, outline.open_strips
    claims = [(match, s.header, s) for s, match in outline.meanings.items() if not s.empty]
    found = settle(sorted(claims, key=lambda claim: claim[2].position), outline.report, sheet)
    absent = [name for name in outline.fields if name not in found]
    for strip in strangers:
        place = Problem("notice", "", "", sheet, outline.header_row or None, strip.header)
        outline.report.add(
            unknown(strip.header, "column", absent, place)
            if strip.header
            else _headless(outline, strip)
        )
    kept = {strip for _, strip in found.values()}
    outline.meanings = {s: m for s, m in outline.meanings.items() if s in kept or s.empty}
    return dict(sorted(found.items(), key=lambda item: item[1][1].position))
