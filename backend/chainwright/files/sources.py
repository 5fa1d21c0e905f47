"""From files to sheets. A file's content tells its kind, because its name may be wrong."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from chainwright.files.archives import Unpacking
from chainwright.files.decoding import decode
from chainwright.files.delimited import read_delimited
from chainwright.files.documents import document_sheets, parse_json
from chainwright.files.kinds import ACCEPTED, refuse_foreign
from chainwright.files.limits import limit_bytes
from chainwright.files.sheets import Cells, Sheet, quoted
from chainwright.files.vocabulary import (
    GUIDE_SHEET,
    is_default_name,
    is_notes,
    kind_named,
    table_named,
)
from chainwright.files.workbooks import workbook_sheets
from chainwright.network.problems import InvalidNetwork, Report, refusal

_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "content.xml"}
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_TEXTS = (".csv", ".tsv", ".txt", ".tab")


@dataclass(frozen=True)
class File:
    path: str  # as its sender gave it, with any folders
    size: int
    read: Callable[[], bytes]

    @property
    def name(self) -> str:
        return quoted(self._parts.name)

    @property
    def stem(self) -> str:
        # Windows hides endings, so people type a second one.
        return quoted(self._parts.stem).removesuffix(self._parts.suffix)

    @property
    def suffix(self) -> str:
        return self._parts.suffix.lower()

    @property
    def is_litter(self) -> bool:
        """Left by an operating system or an open spreadsheet, and never seen by the user."""
        name = self._parts.name.lower()
        hidden = name.startswith((".", "~$")) or name in ("thumbs.db", "desktop.ini")
        return hidden or "__MACOSX" in self._parts.parts

    @property
    def _parts(self) -> PurePosixPath:
        return PurePosixPath(self.path.replace("\\", "/"))


def _unopened(path: Path, error: OSError) -> InvalidNetwork:
    cause = error.strerror or "it cannot be opened"
    return refusal(f"{path} cannot be read: {cause.lower()}.", "Check the path.")


def _read_from_disk(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise _unopened(path, error) from None


def files_at(path: Path) -> list[File]:
    """The file, or the files in the folder."""
    try:
        paths = sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]
        return [File(p.name, p.stat().st_size, partial(_read_from_disk, p)) for p in paths]
    except OSError as error:
        raise _unopened(path, error) from None


def _lists_sites(name: str) -> bool:
    match = table_named(name)
    return match.name == "sites" if match else bool(kind_named(name))


def _named(name: str) -> bool:
    return bool(table_named(name) or kind_named(name))


def _is_network(sheets: list[Sheet]) -> bool:
    tables = {match.name for sheet in sheets if (match := table_named(sheet.name))}
    return "demand" in tables and any(_lists_sites(sheet.name) for sheet in sheets)


def _is_plan(sheets: list[Sheet]) -> bool:
    """A plan's flows would pass for lanes, and people save it beside the files that it came from."""
    return len(sheets) > 1 and sheets[0].name == "summary"


def _several(files: list[File]) -> InvalidNetwork:
    names = ", ".join(file.name for file in files[:5])
    return refusal(f"Several files could be the network: {names}.", "Give one of them.")


def _refuse(refused: InvalidNetwork) -> Cells:
    raise refused


def _told_apart(found: dict[File, list[Sheet]]) -> list[Sheet]:
    """The sheets of all files. One that shares its name takes its file's too."""
    counts = Counter(sheet.name.casefold() for sheets in found.values() for sheet in sheets)
    return [
        sheet
        if counts[sheet.name.casefold()] == 1 or sheet.name in (file.stem, GUIDE_SHEET)
        else Sheet(f"{file.stem} - {sheet.name}", sheet.load)
        for file, sheets in found.items()
        for sheet in sheets
    ]


@dataclass(frozen=True)
class _Source:
    """Reads the files of one network, or those of a zip among them."""

    report: Report
    unpacking: Unpacking
    nested: bool = False

    def sheets(self, files: Sequence[File]) -> list[Sheet]:
        files = [file for file in files if len(files) == 1 or not file.is_litter]
        if not files:
            raise refusal("There is no file to read.", ACCEPTED)
        if len(files) == 1:
            self._limit(files[0].size)
            return self._table_sheets(files[0])
        tables = [
            f for f in files if f.suffix in (*_TEXTS, *_WORKBOOKS, ".json") and _named(f.stem)
        ]
        wholes = [
            f for f in files if f.suffix in (*_WORKBOOKS, ".json", ".zip") and f not in tables
        ]
        books = [file for file in wholes if file.suffix in _WORKBOOKS]
        if not tables and not books and len(wholes) > 1:
            raise _several(wholes)
        sure = tables or (wholes if len(wholes) == 1 else [])
        self._limit(size := sum(file.size for file in {*sure, *books}))
        found = {file: self._table_sheets(file) for file in sure}
        found |= self._other_books([file for file in books if file not in found], found)
        sheets = _told_apart(found)
        # A text file under any name may be a table, once the user has said which.
        others = [file for file in files if file not in found]
        size += sum(file.size for file in others if file.suffix in _TEXTS)
        return sheets + [
            Sheet(file.stem, partial(self._unnamed_cells, file, size))
            if file.suffix in _TEXTS
            else Sheet(file.name, lambda: Cells([]))
            for file in others
        ]

    def _other_books(
        self, books: list[File], named: dict[File, list[Sheet]]
    ) -> dict[File, list[Sheet]]:
        """Those that add to the files named for tables, as another network or a plan does not."""
        found: dict[File, list[Sheet]] = {}
        for file in books:
            try:
                found[file] = self._table_sheets(file, among_others=True)
            except InvalidNetwork as refused:
                found[file] = [Sheet(file.name, partial(_refuse, refused))]
        given = {sheet.name for sheets in named.values() for sheet in sheets}
        found = {
            file: sheets
            for file, sheets in found.items()
            if not (_is_plan(sheets) or given.issuperset(sheet.name for sheet in sheets))
        }
        networks = [file for file, sheets in found.items() if _is_network(sheets)]
        if any(_lists_sites(sheet.name) for sheets in named.values() for sheet in sheets):
            return {file: sheets for file, sheets in found.items() if file not in networks}
        if len(networks) > 1:
            raise _several(networks)
        return found

    def _limit(self, size: int) -> None:
        if not self.nested:
            limit_bytes(size, "The network")

    def _unnamed_cells(self, file: File, size_of_all: int) -> Cells:
        self._limit(size_of_all)
        refuse_foreign(file.name, content := file.read())
        return self._text_cells(file, content)

    def _text_cells(self, file: File, content: bytes) -> Cells:
        return read_delimited(decode(content, file.name, self.report), file.stem)

    def _table_sheets(self, file: File, *, among_others: bool = False) -> list[Sheet]:
        """The sheets of a file that may be named for its table, as “sites.xlsx” with a “Sheet1”."""
        sheets = self._file_sheets(file)
        first = next((s for s in sheets if not is_notes(s.name) and s.name != GUIDE_SHEET), None)
        if not first or any(_named(sheet.name) for sheet in sheets):
            return sheets
        if _named(file.stem) or (among_others and is_default_name(first.name)):
            return [Sheet(file.stem, s.load) if s is first else s for s in sheets]
        return sheets

    def _file_sheets(self, file: File) -> list[Sheet]:
        content = file.read()
        if content.startswith(_COMPOUND):
            return workbook_sheets(file.name, content, None)
        if content.startswith(_ZIP) and content[2:4] in (b"\3\4", b"\5\6"):
            return self._zip_sheets(file, content)
        refuse_foreign(file.name, content)
        is_json = file.suffix == ".json" or content[:100].lstrip().startswith(b"{")
        is_table = file.suffix in _TEXTS or table_named(file.stem)
        if not content and not is_table:
            raise refusal(f"{file.name} is empty.", ACCEPTED)
        if is_json:
            document = parse_json(decode(content, file.name, self.report), file.name)
            return document_sheets({file.stem: document} if is_table else document)
        if not is_table:
            is_workbook = file.suffix in _WORKBOOKS
            kind = "a workbook" if is_workbook else "a kind of file that holds a network"
            raise refusal(f"{file.name} is not {kind}.", ACCEPTED)
        return [Sheet(file.stem, partial(self._text_cells, file, content))]

    def _zip_sheets(self, file: File, content: bytes) -> list[Sheet]:
        archive = self.unpacking.open(file.name, content)
        if _WORKBOOK_PARTS & set(archive.namelist()):
            return workbook_sheets(file.name, content, archive)
        if self.nested or "[Content_Types].xml" in archive.namelist():
            raise refusal(f"{file.name} is not a workbook or a table.", ACCEPTED)
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        files = [File(m.filename, m.file_size, partial(archive.read, m)) for m in members]
        return _Source(self.report, self.unpacking, nested=True).sheets(files)


def sheets_of(files: Sequence[File], report: Report) -> list[Sheet]:
    """The sheets of all the files that may hold tables of one network."""
    return _Source(report, Unpacking()).sheets(files)
