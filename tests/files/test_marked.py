"""The report as the user's own tables, which can be mended and uploaded again."""

import io

import openpyxl
import pytest

from chainwright.files import network_bytes, read_uploads, survey
from chainwright.files.marked import marked_workbook
from chainwright.files.samples import read_sample
from chainwright.network.problems import Problem, Report
from tests.files.uploads import places, workbook

DEMAND = b"Demand for March\n\nQty;Customer\n2,5;022\nlots;=1+1\n"


def marked(*files):
    content = marked_workbook(files, read_uploads(files)[1], survey(files))
    return openpyxl.load_workbook(io.BytesIO(content))


def reread(book):
    stream = io.BytesIO()
    book.save(stream)
    return read_uploads([("marked.xlsx", stream.getvalue())])


def test_a_faulty_cell_is_marked_where_it_stood_and_listed_with_a_link():
    front, sheet = marked(("demand.csv", DEMAND)).worksheets
    assert sheet["A5"].value == "lots"
    assert "is not a number. Write digits" in sheet["A5"].comment.text
    assert sheet["A5"].fill.fgColor.rgb != sheet["A4"].fill.fgColor.rgb
    assert (sheet["B5"].value, sheet["B5"].data_type) == ("=1+1", "s")
    assert (front["A5"].value, front["C5"].hyperlink.location) == ("error", "demand!A5")


def test_the_mended_workbook_is_read_without_a_new_complaint():
    book = marked(("demand.csv", DEMAND))
    book["demand"]["A5"] = 7
    network, report = reread(book)
    assert network.table("demand").columns == {"site": ["022", "=1+1"], "quantity": [2.5, 7]}
    assert places(report) == [("notice", "demand", 1, None)]


@pytest.mark.parametrize("form", ["xlsx", "zip", "json"])
def test_marking_changes_no_value(form):
    network = read_sample("catalan-tomatoes")
    assert reread(marked((f"a.{form}", network_bytes(network, form))))[0] == network


@pytest.mark.parametrize(
    ("name", "content", "cell"),
    [
        ("settings.csv", b"setting,value\nname,A\nhorizon,many", "B3"),
        ("a.json", b'{"demand": [{"site": "A", "quantity": 1}, {"quantity": -1}]}', "B3"),
        ("a.xlsx", workbook(demand=[["site", "quantity"], ["#REF!", 1]]), "A2"),
        ("demand.csv", b"site,Jan 2027,Feb 2027\nA,1,2\nB,3,x", "C3"),
        ("Figures [final] for the board of 2027 - demand.csv", b"site,quantity\nA,x", "B2"),
    ],
    ids=["setting", "json", "error cell", "matrix", "long name"],
)
def test_the_cell_is_found_and_stays_faulty_until_it_is_mended(name, content, cell):
    files = [(name, content)]
    assert marked(*files).worksheets[1][cell].comment.text.startswith("Error")
    again = marked_workbook(files, read_uploads(files)[1], survey(files))
    assert len(read_uploads([("marked.xlsx", again)])[1].errors) == 1


def test_an_unreadable_file_gives_the_list_alone():
    report = Report([Problem("error", "Unreadable.")])
    content = marked_workbook([("a.pdf", b"%PDF-")], report, None)
    (front,) = openpyxl.load_workbook(io.BytesIO(content)).worksheets
    assert front["F5"].value == "Unreadable."
