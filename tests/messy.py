"""A small network whose demand sheet has a name and headers that tell the reader nothing."""

import io

from xlsxwriter import Workbook

MAPPING = {
    "sheets": {"Week 12": {"table": "demand", "columns": {"Who": "site", "Crates": "quantity"}}}
}


def workbook(crates=100, shop="Shop"):
    sheets = {
        "Settings": [["setting", "value"], ["planner", "sourcing"], ["name", "Valley growers"]],
        "Sites": [
            ["Name", "Type", "Fixed cost"],
            ["Cheap", "farm", 1000],
            ["Dear", "farm", 5000],
            ["Shop", "customer"],
            ["Stall", "customer"],
        ],
        "Supply": [["capacity"], [500]],
        "Lanes": [["unit_cost"], [2]],
        "Week 12": [["Who", "Crates"], [shop, crates], ["Stall", 20]],
    }
    stream = io.BytesIO()
    with Workbook(stream) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return stream.getvalue()
