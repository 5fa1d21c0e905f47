"""Answers that a browser saves as files."""

import re
import unicodedata
from typing import Any
from urllib.parse import quote

from fastapi import Response

_MEDIA_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "json": "application/json",
    "mps": "text/plain",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}
_LONGEST_NAME = 80


def _file_name(title: str, extension: str) -> str:
    words = re.sub(r'[\x00-\x1f\x7f"%*/:;<>?\\|]', " ", title).split()
    return f"{' '.join(words)[:_LONGEST_NAME].strip('. ') or 'chainwright'}.{extension}"


def download(content: bytes | str, title: str, extension: str) -> Response:
    """`title` may be any text of a user's. It names the file, as RFC 6266 lays down."""
    in_ascii = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode()
    disposition = (
        f'attachment; filename="{_file_name(in_ascii, extension)}"; '
        f"filename*=UTF-8''{quote(_file_name(title, extension))}"
    )
    headers = {"Content-Disposition": disposition}
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[extension])


def downloads(*extensions: str) -> dict[str, Any]:
    """A route's arguments, which document that it answers with a file."""
    file = {"schema": {"type": "string", "format": "binary"}}
    content = {
        _MEDIA_TYPES[e]: {"schema": {"type": "object"}} if e == "json" else file for e in extensions
    }
    return {
        "response_class": Response,
        "responses": {200: {"description": "The file.", "content": content}},
    }
