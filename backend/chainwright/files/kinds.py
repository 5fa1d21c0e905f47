"""Names a file that is no network for what it is, so that its sender knows what to do."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZipFile

from python_calamine import PasswordError

from chainwright.network.problems import InvalidNetwork, refusal

ACCEPTED = (
    "Give a workbook (.xlsx, .xlsm, .xls, .ods), CSV files, a folder or zip of them, or JSON."
)
_EXPORT = "Open it in its own program, and save or export it as .xlsx."
_ZIP_IT = "Unpack it, and give the files themselves or a .zip of them."
_BY_START = (
    (rb"%PDF-", "a PDF document", ACCEPTED),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*", "a picture", ACCEPTED),
    (rb"RIFF.{4}WEBP|.{4}ftyp(?:heic|avif)", "a picture", ACCEPTED),
    (rb"\{\\rtf", "a text document", ACCEPTED),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|.{257}ustar", "an archive", _ZIP_IT),
    (rb"SQLite format 3|.{4}Standard (?:Jet|ACE) DB", "a database", "Export its tables as CSV."),
    (rb"PAR1\x15", "a Parquet file", "Export it as CSV."),
    (rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html|table)[\s>]", "a web page", _EXPORT),
    (rb"(?:\xef\xbb\xbf)?<\?xml", "an XML document", _EXPORT),
)
_BY_MEMBER = (
    ("xl/workbook.bin", "a binary workbook (.xlsb)", _EXPORT),
    ("Index/Document.iwa", "an Apple Numbers or Pages document", _EXPORT),
    ("word/document.xml", "a Word document", ACCEPTED),
    ("ppt/presentation.xml", "a PowerPoint presentation", ACCEPTED),
)


def wrong_kind(name: str, kind: str, remedy: str = ACCEPTED) -> InvalidNetwork:
    return refusal(f"{name} is {kind}, which Chainwright does not read.", remedy)


def locked(name: str) -> InvalidNetwork:
    return refusal(f"{name} is protected by a password.", "Save a copy without the password.")


def refuse_foreign(name: str, content: bytes) -> None:
    for start, kind, remedy in _BY_START:
        if re.match(start, content[:300], re.DOTALL):
            raise wrong_kind(name, kind, remedy)


def refuse_foreign_zip(name: str, archive: ZipFile) -> None:
    members = set(archive.namelist())
    for member, kind, remedy in _BY_MEMBER:
        if member in members:
            raise wrong_kind(name, kind, remedy)
    if "mimetype" in members and b"spreadsheet" not in _start(archive, "mimetype"):
        raise wrong_kind(name, "a document other than a spreadsheet")
    manifest = "META-INF/manifest.xml"
    if manifest in members and b"encryption-data" in _start(archive, manifest):
        raise locked(name)


def _start(archive: ZipFile, member: str) -> bytes:
    with archive.open(member) as stream:
        return stream.read(100_000)


@contextmanager
def damage_refused(name: str) -> Iterator[None]:
    """Parsers fail on a damaged file in too many ways to list, and a Rust panic is no Exception."""
    try:
        yield
    except (InvalidNetwork, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise locked(name) from None
    except BaseException as error:
        remedy = "Save it again, or export it anew, and check that it opens."
        raise refusal(f"{name} is damaged or cut short.", remedy) from error
