import pytest

from chainwright.api.listings import SortableListing
from chainwright.views.blocks import Column, Listing


def shown(cells, sort=None, descending=False, search=""):
    listing = Listing("Cells", [Column("cell", "Cell")], [{"cell": cell} for cell in cells])
    rows, _ = SortableListing(listing).rows(sort, descending, search)
    return [row["cell"] for row in rows]


def test_names_sort_by_their_numbers_and_blanks_come_last():
    cells = ["farm 10", None, "Farm 2", 7, 0.5]
    assert shown(cells, "cell") == [0.5, 7, "Farm 2", "farm 10", None]
    assert shown(cells, "cell", descending=True) == ["farm 10", "Farm 2", 7, 0.5, None]


@pytest.mark.parametrize(
    ("search", "found"),
    [("%", ["5% off"]), (".*", []), ("STRASSE", ["Straße"]), ("1234567", [1234567.5]), ("99", [])],
)
def test_a_search_is_plain_text(search, found):
    assert shown(["5% off", "Straße", 1234567.5, 0.9999999999999998, None], search=search) == found
