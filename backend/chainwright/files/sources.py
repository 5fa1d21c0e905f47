"""From files to sheets. A file's content tells its kind, because its name may be wrong."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from zipfile import ZipFile, ZipInfo

from chainwright.files.decoding import decode
from chainwright.files.delimited import read_delimited
from chainwright.files.documents import document_sheets, parse_json
from chainwright.files.limits import limit_bytes, limit_unpacked
from chainwright.files.sheets import Cells, Sheet, quoted
from chainwright.files.vocabulary import table_named
from chainwright.files.workbooks import damage_refused, locked, workbook_sheets
from chainwright.network.problems import InvalidNetwork, Report, refusal

_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_TEXTS = (".csv", ".tsv", ".txt", ".tab")
_KINDS = "Give a workbook (.xlsx, .xlsm, .xls, .ods), CSV files, a folder or zip of them, or JSON."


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


def _unpack(name: str, archive: ZipFile, member: ZipInfo) -> bytes:
    with damage_refused(name), archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _zip_sheets(file: File, content: bytes, report: Report, nested: bool) -> list[Sheet]:
    with damage_refused(file.name):
        archive = ZipFile(io.BytesIO(content))
    members = [member for member in archive.infolist() if not member.filename.endswith("/")]
    limit_unpacked(sum(member.file_size for member in members), file.name)
    if any(member.flag_bits & 1 for member in members):
        raise locked(file.name)
    if _WORKBOOK_PARTS & set(archive.namelist()):
        return workbook_sheets(file.name, content, archive, report)
    if nested or "[Content_Types].xml" in archive.namelist():
        raise refusal(f"{file.name} is not a workbook or a table.", _KINDS)
    files = [
        File(m.filename, m.file_size, partial(_unpack, file.name, archive, m)) for m in members
    ]
    return sheets_of(files, report, nested=True)


def _file_sheets(file: File, report: Report, nested: bool) -> list[Sheet]:
    content = file.read()
    if content.startswith(_COMPOUND):
        return workbook_sheets(file.name, content, None, report)
    if content.startswith(_ZIP) and content[2:4] in (b"\3\4", b"\5\6"):
        return _zip_sheets(file, content, report, nested)
    is_json = file.suffix == ".json" or content[:100].lstrip().startswith(b"{")
    is_table = file.suffix in _TEXTS or table_named(file.stem)
    if not content and not is_table:
        raise refusal(f"{file.name} is empty.", _KINDS)
    if is_json:
        document = parse_json(decode(content, file.name, report), file.name)
        return document_sheets({file.stem: document} if is_table else document)
    if not is_table:
        kind = "a workbook" if file.suffix in _WORKBOOKS else "a kind of file that holds a network"
        raise refusal(f"{file.name} is not {kind}.", _KINDS)
    return [Sheet(file.stem, lambda: read_delimited(decode(content, file.name, report), file.stem))]


def _table_sheets(file: File, report: Report, nested: bool) -> list[Sheet]:
    """The sheets of a file that may be named for its table, as “sites.xlsx” with its “Sheet1”."""
    sheets = _file_sheets(file, report, nested)
    if sheets and table_named(file.stem) and not any(table_named(s.name) for s in sheets):
        return [Sheet(file.stem, sheets[0].load), *sheets[1:]]
    return sheets


def sheets_of(files: Sequence[File], report: Report, *, nested: bool = False) -> list[Sheet]:
    """The sheets of the files that are named for tables, or else of the one whole network."""
    files = [file for file in files if len(files) == 1 or not file.is_litter]
    if not files:
        raise refusal("There is no file to read.", _KINDS)
    wholes = [file for file in files if file.suffix in (*_WORKBOOKS, ".json", ".zip")]
    tables = [
        f for f in files if f.suffix in (*_TEXTS, *_WORKBOOKS, ".json") and table_named(f.stem)
    ]
    if not tables and len(wholes) > 1:
        names = ", ".join(file.name for file in wholes[:5])
        raise refusal(f"Several files could be the network: {names}.", "Give one of them.")
    chosen = files if len(files) == 1 else tables or wholes
    if not nested:
        limit_bytes(sum(file.size for file in chosen), "The network")
    sheets = [sheet for file in chosen for sheet in _table_sheets(file, report, nested)]
    read = set(chosen)
    others = (f.stem if f.suffix in _TEXTS else f.name for f in files if f not in read)
    return sheets + [Sheet(name, lambda: Cells([])) for name in others]
