"""Folders, templates, plans and samples."""

import io

import openpyxl
import pytest

from chainwright.engine.checking import check
from chainwright.files import (
    csv_bytes,
    plan_workbook,
    read_path,
    read_uploads,
    template_bytes,
    write_network,
)
from chainwright.files.samples import read_sample, samples
from chainwright.network.fields import PLANNER_NAMES, TABLES
from chainwright.network.lookup import Lookup
from chainwright.network.problems import Report
from chainwright.network.tables import Network
from chainwright.planners.plan import Plan


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


@pytest.mark.parametrize("name", ["a.xlsx", "a.ZIP", "a.json", "new/folder"])
def test_the_path_chooses_the_form(tmp_path, name):
    network = read_sample("catalan-tomatoes")
    write_network(network, tmp_path / name)
    assert read_path(tmp_path / name)[0] == network


def test_a_folder_that_holds_other_tables_is_left_alone(tmp_path):
    (tmp_path / "storage.csv").write_text("mine")
    with pytest.raises(ValueError, match=r"storage\.csv"):
        write_network(read_sample("catalan-tomatoes"), tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["storage.csv"]


def test_csv_keeps_a_spreadsheet_from_running_a_name():
    rows = [["=A1", -1.0], {"quantity": 0.5}]
    assert csv_bytes(["site", "quantity"], rows) == b"site,quantity\r\n'=A1,-1\r\n,0.5\r\n"


@pytest.mark.parametrize("planner", PLANNER_NAMES)
def test_a_template_explains_each_column_and_reads_back_clean(planner):
    content = template_bytes(planner)
    book = opened(content)
    for table in list(TABLES.values())[1:]:
        if fields := [field for field in table.fields.values() if planner in field.planners]:
            headers = book[table.name][1]
            assert [cell.value for cell in headers] == [field.column for field in fields]
            assert all(f.help in c.comment.text for f, c in zip(fields, headers, strict=True))
    assert "farm,mill" in book["sites"].data_validations.dataValidation[0].formula1
    network, report = read_uploads([("template.xlsx", content)])
    presets = {"budget_rule": "cumulative"} if planner == "expansion" else {}
    assert (network, report.problems) == (Network({"planner": planner, **presets}, {}), [])


def test_a_plan_s_workbook_has_its_summary_costs_and_labelled_periods():
    network = Network.from_rows({}, demand=[{"period": "Mar 2027"}, {"period": "Apr 2027"}])
    flows = [{"origin": "=A1", "period": 2, "quantity": 0.1 + 0.2}]
    plan = Plan(
        "distribution", "auto", "optimal", 5.0, 5.0, 0.0, 1.0, "Open one.", {"transport": 5.0}
    )
    document = plan.to_dict() | {"tables": {"flows": flows, "stock": []}}
    book = opened(plan_workbook(document, Lookup(network, "distribution", Report())))
    assert book.sheetnames == ["summary", "costs", "flows", "stock"]
    assert book["summary"]["A2"].value == "Open one."
    assert ("Total", 5) in list(book["costs"].values)
    assert list(book["flows"].values) == [
        ("origin", "period", "period_label", "quantity"),
        ("=A1", 2, "Apr 2027", 0.1 + 0.2),
    ]
    assert book["flows"]["A2"].data_type == "s"


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.name)
def test_each_sample_is_valid_for_its_planner(sample):
    assert check(read_sample(sample.name)).planner.name == sample.planner


def test_only_a_listed_sample_is_read():
    with pytest.raises(LookupError):
        read_sample("../seed_data/catalan-tomatoes")
