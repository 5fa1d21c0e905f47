"""A blank workbook for a planner, made from the field table."""

from chainwright.files.book import Book
from chainwright.files.network_sheets import add_settings, add_table
from chainwright.files.vocabulary import GUIDE_SHEET
from chainwright.network.fields import PLANNER_NAMES, SETTINGS, TABLES, TableSpec
from chainwright.network.tables import Cell

# Where the better choice for a new network is not the default, which follows the paper.
_PRESETS = {"budget_rule": "cumulative"}
_RULES = (
    "Fill in one sheet a table. Point at a column's header to see what it means.",
    "Leave blank, or delete, any column or optional sheet that you do not need.",
    "A blank key means all, and the row with more keys filled in wins.",
    "A blank capacity or maximum means no limit.",
)


def _add_guide(book: Book, planner: str, tables: list[TableSpec]) -> None:
    sheet = book.page(GUIDE_SHEET, [22, 12, 100])
    book.put(sheet, 0, 0, f"Chainwright {planner} network", "title")
    for row, rule in enumerate(_RULES, 2):
        book.put(sheet, row, 0, rule)
    top = len(_RULES) + 3
    for column, header in enumerate(("Sheet", "Needed", "What it holds")):
        book.put(sheet, top, column, header, "header")
    for row, table in enumerate(tables, top + 1):
        sheet.write_url(row, 0, f"internal:'{table.name}'!A1", string=table.name)
        book.put(sheet, row, 1, "required" if planner in table.required_by else "optional")
        book.put(sheet, row, 2, table.help, "prose")


def template_bytes(planner: str) -> bytes:
    if planner not in PLANNER_NAMES:
        raise ValueError(f"There is no {planner} planner. Choose from: {', '.join(PLANNER_NAMES)}.")
    book = Book()
    tables = [table for table in TABLES.values() if planner in table.planners]
    _add_guide(book, planner, tables)
    presets: dict[str, Cell] = {"planner": planner, **_PRESETS}
    add_settings(book, {n: presets.get(n) for n, f in SETTINGS.items() if planner in f.planners})
    for table in tables:
        if table.name != "settings":
            columns = [name for name, field in table.fields.items() if planner in field.planners]
            add_table(book, table.name, dict.fromkeys(columns, ()))
    return book.to_bytes()
