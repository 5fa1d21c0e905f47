"""Opens a zip, which a workbook also is, without trusting what it says of its own size."""

import copy
import io
from dataclasses import dataclass
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from chainwright.files.kinds import damage_refused, locked, refuse_foreign_zip
from chainwright.files.limits import limit_members, limit_unpacked
from chainwright.network.problems import refusal

_CHUNK = 1 << 20


@dataclass
class Unpacking:
    """The zips of one network, which share one limit."""

    size: int = 0

    def open(self, name: str, content: bytes) -> ZipFile:
        limit_members(content.count(b"PK\1\2"), name)
        with damage_refused(name):
            archive = ZipFile(io.BytesIO(content))
            members = archive.infolist()
            self.size += sum(member.file_size for member in members)
            limit_unpacked(self.size, name)
            if any(member.flag_bits & 1 for member in members):
                raise locked(name)
            # The other methods unpack without a bound on memory, or not at all.
            if any(m.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for m in members):
                remedy = "Zip it with the usual method, Deflate, or give the files themselves."
                raise refusal(f"{name} is packed by an unusual method.", remedy)
            for member in members:
                _verify_size(archive, member)
            refuse_foreign_zip(name, archive)
        return archive


def _verify_size(archive: ZipFile, member: ZipInfo) -> None:
    """Python stops at the size that a member declares, but calamine would read on."""
    longer = copy.copy(member)
    longer.file_size += 1
    with archive.open(longer) as stream:
        size = sum(map(len, iter(lambda: stream.read(_CHUNK), b"")))
    if size != member.file_size:
        raise ValueError("A member is not of the size that it declares.")
