"""From files to sheets. A file's content tells its kind, because its name may be wrong."""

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
from chainwright.files.vocabulary import table_named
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
        wholes = [file for file in files if file.suffix in (*_WORKBOOKS, ".json", ".zip")]
        tables = [
            f for f in files if f.suffix in (*_TEXTS, *_WORKBOOKS, ".json") and table_named(f.stem)
        ]
        if not tables and len(wholes) > 1:
            names = ", ".join(file.name for file in wholes[:5])
            raise refusal(f"Several files could be the network: {names}.", "Give one of them.")
        chosen = files if len(files) == 1 else tables or wholes
        read = set(chosen)
        others = [file for file in files if file not in read]
        self._limit(sum(file.size for file in chosen))
        # A text file under any name may be a table, once the user has said which.
        size = sum(file.size for file in [*chosen, *(f for f in others if f.suffix in _TEXTS)])
        return [sheet for file in chosen for sheet in self._table_sheets(file)] + [
            Sheet(file.stem, partial(self._unnamed_cells, file, size))
            if file.suffix in _TEXTS
            else Sheet(file.name, lambda: Cells([]))
            for file in others
        ]

    def _limit(self, size: int) -> None:
        if not self.nested:
            limit_bytes(size, "The network")

    def _unnamed_cells(self, file: File, size_of_all: int) -> Cells:
        self._limit(size_of_all)
        refuse_foreign(file.name, content := file.read())
        return self._text_cells(file, content)

    def _text_cells(self, file: File, content: bytes) -> Cells:
        return read_delimited(decode(content, file.name, self.report), file.stem)

    def _table_sheets(self, file: File) -> list[Sheet]:
        """The sheets of a file that may be named for its table, as “sites.xlsx” with a “Sheet1”."""
        sheets = self._file_sheets(file)
        if sheets and table_named(file.stem) and not any(table_named(s.name) for s in sheets):
            return [Sheet(file.stem, sheets[0].load), *sheets[1:]]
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
    """The sheets of the files that are named for tables, or else of the one whole network."""
    return _Source(report, Unpacking()).sheets(files)
