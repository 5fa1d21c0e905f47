"""Decides whether sheets that feed one table complete each other, or one is a copy of another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from chainwright.files.layout import Layout
from chainwright.files.names import Names, mostly
from chainwright.files.outlines import Outline
from chainwright.files.sheets import shown
from chainwright.files.vocabulary import is_total, loose, tables_mentioned
from chainwright.network.fields import TABLES
from chainwright.network.problems import Problem, Report


def _keys(layout: Layout, columns: list[str]) -> set[tuple[str, ...]]:
    rows = set(zip(*(layout.keys[column].cells for column in columns), strict=True))
    texts = {cell: loose(shown(cell)) for cell in {cell for row in rows for cell in row}}
    totals = {text for text in texts.values() if is_total(text)}
    keys = (tuple(map(texts.__getitem__, row)) for row in rows)
    return {key for key in keys if totals.isdisjoint(key) and any(key)}


def _overlap(one: Layout, other: Layout) -> bool:
    """Whether both give the same value for the same keys."""
    if one.table == "sites" and (one.kind or other.kind):
        return False  # a site's two rows are joined, or reported if they differ
    # A row without a product would offer every product, not only those that the other lists.
    widens = one.table in ("supply", "production") and any(
        a.beside_sites and "product" in b.keys.keys() - a.keys.keys()
        for a, b in ((one, other), (other, one))
    )
    if one.values and other.values and not one.values & other.values and not widens:
        return False
    shared = [column for column in one.keys if column in other.keys]
    return not shared or not _keys(one, shared).isdisjoint(_keys(other, shared))


def _standing(outline: Outline, layout: Layout) -> int:
    if layout.beside_sites:
        return 1
    return 4 if outline.chosen.table else 3 if outline.exact else 0 if outline.guessed else 2


def _drop(outline: Outline, layout: Layout | None, message: str) -> None:
    if layout and layout.beside_sites:
        outline.layouts = [other for other in outline.layouts if other is not layout]
        lost = {
            s.header: s
            for s, m in outline.meanings.items()
            if m.name.startswith(f"{layout.table}.")
        }
        outline.meanings = {s: m for s, m in outline.meanings.items() if s.header not in lost}
        outline.report.problems[:] = [p for p in outline.report.problems if p.column not in lost]
    else:
        outline.table, outline.layouts, outline.report = None, [], Report()
    remedy = "Keep one, or choose in the mapping what to read."
    outline.report.add(Problem("warning", message, remedy, outline.grid.name))


def _is_stray(first: Outline, one: Layout, second: Outline, other: Layout, names: Names) -> bool:
    """Beside a named sheet, an unnamed one may be a copy or a working, unless it adds a value."""
    if not second.guessed or first.guessed or one.kind or one.beside_sites:
        return False
    if not (one.values & other.values or (TABLES[one.table].naming_key and not other.across)):
        return False
    sites = [key for key in other.keys.values() if key.field.refers_to == "sites"]
    known = all(mostly(names.fits(key.field, cell) for cell in set(key.cells)) for key in sites)
    return not (known and one.table in tables_mentioned(other.sheet))


def _settle(first: Outline, one: Layout, second: Outline, other: Layout, names: Names) -> None:
    table, both = one.table, f"“{one.sheet}” and “{other.sheet}”"
    chosen = second.chosen.table and not other.beside_sites and table != "settings"
    if chosen or not (_is_stray(first, one, second, other, names) or _overlap(one, other)):
        problem = Problem("notice", f"{both} were both read as {table}.", "", other.sheet)
        if first.exact and not chosen and table != "sites" and one.values & other.values:
            remedy = "Leave one out if it does not belong."
            problem = replace(problem, severity="warning", remedy=remedy)
        if table != "sites" or not (one.kind or other.kind):
            second.report.add(problem)
    elif _standing(first, one) > _standing(second, other):
        _drop(second, other, f"{both} could each be {table}. “{one.sheet}” was read.")
    else:
        message = f"{both} could each be {table}, and they overlap."
        remedy = "Keep one, or add a column that tells their rows apart."
        second.layouts = [layout for layout in second.layouts if layout is not other]
        second.report.add(Problem("error", message, remedy, other.sheet))


def settle_rivals(outlines: Sequence[Outline], names: Names) -> None:
    """Of two sheets that overlap, the one with the better name is read. Equals are an error."""
    parts: dict[str, list[tuple[Outline, Layout]]] = defaultdict(list)
    named = {outline.table for outline in outlines if not outline.guessed} - {None}
    for outline in outlines:
        if outline.guessed and outline.table in named and outline.report.errors:
            _drop(outline, None, f"{outline.report.errors[0].message} The sheet was left out.")
        for layout in outline.layouts:
            if layout.columns:
                parts[layout.table].append((outline, layout))
    for claims in parts.values():
        claims.sort(key=lambda claim: -_standing(*claim))
        for (first, one), (second, other) in combinations(claims, 2):
            if first is not second and one in first.layouts and other in second.layouts:
                _settle(first, one, second, other, names)
