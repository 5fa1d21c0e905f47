"""Carries the separators of CSV files through a marked workbook, as they tell what 1.234 means."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from chainwright.files.sheets import Cells, Sheet, shown
from chainwright.files.vocabulary import GUIDE_SHEET

NOTE_ROW = 2  # of the guide, from 0
_SEPARATORS = {"commas": ",", "semicolons": ";", "tabs": "\t", "bars": "|"}
# No sheet's name can hold a bracket, a colon or a slash.
_GROUP = re.compile(rf"\[({'|'.join(_SEPARATORS)}): ([^]]*)]")


def separators_note(by_sheet: Mapping[str, str]) -> str:
    groups = [
        f"[{word}: {' / '.join(sheets)}]"
        for word, separator in _SEPARATORS.items()
        if (sheets := [sheet for sheet in by_sheet if by_sheet[sheet] == separator])
    ]
    return f"Numbers are still read as in your CSV files {' '.join(groups)}" if groups else ""


def _as_saved(sheet: Sheet, separator: str) -> Cells:
    return replace(sheet.load(), separator=separator)


def with_separators(sheets: list[Sheet]) -> list[Sheet]:
    """A workbook's sheets, each with the separator that its guide has noted."""
    guide = next((sheet.load().rows for sheet in sheets if sheet.name == GUIDE_SHEET), [])
    note = shown(guide[NOTE_ROW][0]) if len(guide) > NOTE_ROW and guide[NOTE_ROW] else ""
    noted = {
        n: _SEPARATORS[word] for word, names in _GROUP.findall(note) for n in names.split(" / ")
    }
    return [
        Sheet(s.name, partial(_as_saved, s, noted[s.name])) if s.name in noted else s
        for s in sheets
    ]
