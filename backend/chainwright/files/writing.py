"""Writes a network so that reading it back changes nothing."""

import io
import json
from os import PathLike
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from chainwright.files.book import MOST_ROWS, Book
from chainwright.files.delimited import csv_bytes
from chainwright.files.network_sheets import add_settings, add_table
from chainwright.files.vocabulary import table_named
from chainwright.network.tables import Network
from chainwright.wording import listing


def _csv_files(network: Network) -> dict[str, bytes]:
    files = {"settings.csv": csv_bytes(["setting", "value"], network.settings.items())}
    for name, table in network.tables.items():
        rows = zip(*table.columns.values(), strict=True)
        files[f"{name}.csv"] = csv_bytes(list(table.columns), rows)
    return files


def _as_zip(network: Network) -> bytes:
    stream = io.BytesIO()
    with ZipFile(stream, "w") as archive:
        for name, content in _csv_files(network).items():
            member = ZipInfo(name)  # undated, so that the same network gives the same bytes
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, ZIP_DEFLATED)
    return stream.getvalue()


def _as_workbook(network: Network) -> bytes:
    for name, table in network.tables.items():
        if len(table) > MOST_ROWS:
            raise ValueError(f"{name} has more rows than a sheet holds. Write a zip instead.")
    book = Book()
    add_settings(book, network.settings)
    for name, table in network.tables.items():
        add_table(book, name, table.columns)
    return book.to_bytes()


def _as_json(network: Network) -> bytes:
    """A row a line, which reads and compares well."""
    dump = json.JSONEncoder(ensure_ascii=False).encode
    parts = [f'  "settings": {dump(network.settings)}']
    for name, table in network.tables.items():
        rows = ",\n    ".join(map(dump, table.rows()))
        parts.append(f'  "{name}": [\n    {rows}\n  ]')
    return ("{\n" + ",\n".join(parts) + "\n}\n").encode()


_WRITERS = {"xlsx": _as_workbook, "zip": _as_zip, "json": _as_json}


def network_bytes(network: Network, form: str) -> bytes:
    """The network as "xlsx", "zip" or "json". Raises ValueError if it does not fit the form."""
    if form not in _WRITERS:
        raise ValueError(f"A network is written as .xlsx, .zip, .json or a folder, not .{form}.")
    return _WRITERS[form](network)


def write_network(network: Network, path: str | PathLike[str]) -> None:
    """Writes the form that the path's ending names, or a folder of CSV files if it has none."""
    path = Path(path)
    if path.suffix and not path.is_dir():
        path.write_bytes(network_bytes(network, path.suffix[1:].lower()))
        return
    files = _csv_files(network)
    path.mkdir(parents=True, exist_ok=True)
    stale = sorted(p.name for p in path.iterdir() if table_named(p.stem) and p.name not in files)
    if stale:
        raise ValueError(
            f"{path} holds {listing(stale)}, which would be read as part of the network. "
            "Choose an empty folder."
        )
    for name, content in files.items():
        (path / name).write_bytes(content)
