"""How much is read at most. Each limit is checked before the memory is spent."""

from chainwright.network.problems import refusal

MOST_BYTES = 200_000_000  # of all the files of a network
MOST_UNPACKED_BYTES = 500_000_000  # of all its zips and workbooks
MOST_MEMBERS = 10_000  # files in a zip
MOST_SHEET_ROWS = 5_000_000
MOST_SHEET_CELLS = 30_000_000  # rows times columns, blank ones included
MOST_CHARACTERS = 1_000  # of a name or a label

_SMALLER = "Group customers or products, or leave out sheets that the plan does not need."


def limit_bytes(size: int, name: str) -> None:
    if size > MOST_BYTES:
        raise refusal(f"{name} takes {size / 1e6:,.0f} MB, and {_most(MOST_BYTES)}", _SMALLER)


def limit_unpacked(size: int, name: str) -> None:
    if size > MOST_UNPACKED_BYTES:
        message = f"{name} unpacks to {size / 1e6:,.0f} MB, and {_most(MOST_UNPACKED_BYTES)}"
        raise refusal(message, _SMALLER)


def limit_members(count: int, name: str) -> None:
    if count > MOST_MEMBERS:
        message = f"{name} holds {count:,} files, and the most is {MOST_MEMBERS:,}."
        raise refusal(message, "Zip only the network's tables.")


def limit_cells(count: int, name: str) -> None:
    """For the workbooks whose sheets are all loaded at once."""
    if count > MOST_SHEET_CELLS:
        message = (
            f"The sheets of {name} span {count:,} cells, and the most is {MOST_SHEET_CELLS:,}."
        )
        raise refusal(message, "Save it as .xlsx, or delete any stray cell far from its table.")


def limit_extent(rows: int, columns: int, sheet: str) -> None:
    if rows > MOST_SHEET_ROWS or rows * columns > MOST_SHEET_CELLS:
        raise refusal(
            f"The sheet spans {rows:,} rows and {columns:,} columns, and the most is "
            f"{MOST_SHEET_ROWS:,} rows or {MOST_SHEET_CELLS:,} cells.",
            "Delete any stray cell far below or beside the table, or make the table smaller.",
            sheet,
        )


def _most(size: int) -> str:
    return f"the most is {size / 1e6:,.0f} MB."
