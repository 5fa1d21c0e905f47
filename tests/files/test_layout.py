"""Headers, and whatever else stands around a table."""

import pytest

from chainwright.engine.checking import check
from chainwright.network.problems import InvalidNetwork
from tests.files.uploads import places, read_csv, read_workbook

ROWS = [{"site": "A", "quantity": 1.0}, {"site": "B", "quantity": 2.0}]


@pytest.mark.parametrize(
    "text",
    [
        " Site , QUANTITY \nA,1\nB,2",
        "Qty,Customer\n1,A\n2,B",
        "Demand\nSpring, 2027\n\nsite,quantity\nA,1\nB,2",
        ",site,,quantity,period\n\n,A,,1,\n,,,,\n,B,,2,\n",
        "site,quantity,notes\nA,1,rush\nB,2",
        "site,quantity\nA,1\nB,2\nTotal,3",
        "site,quantity\nA,1\nB,2\n\nGrand total:,3\n\nSource: the ERP",
        'site,quantity\n="A",1\nB,2',
    ],
)
def test_the_table_is_found(text):
    network, report = read_csv(demand=text)
    assert list(network.table("demand").rows()) == ROWS
    assert {problem.severity for problem in report.problems} <= {"notice"}


def test_rows_keep_the_numbers_that_the_user_sees():
    _, report = read_workbook(Orders=[["Title"], [], ["site", "qty"], [], ["A", "x"]])
    assert places(report)[0] == ("error", "Orders", 5, "quantity")


def test_a_customer_may_be_called_total():
    network, _ = read_csv(sites="site,kind\nTotal,customer", demand="site,qty\nA,1\nB,2\nTotal,3")
    assert network.table("demand")["site"] == ["A", "B", "Total"]


def test_a_total_without_a_label_is_kept_with_a_warning():
    network, report = read_csv(demand="site,quantity\nA,1\nB,2\n,3")
    assert len(network.table("demand")) == 3
    assert places(report) == [("warning", "demand", 4, None)]


def test_a_merged_key_holds_for_each_of_its_rows():
    rows = [["site", "period", "quantity"], ["A", 1, 5], [None, 2, 6]]
    network, _ = read_workbook(lambda book: book["demand"].merge_cells("A2:A3"), demand=rows)
    assert network.table("demand")["site"] == ["A", "A"]


@pytest.mark.parametrize(
    ("header", "severity"),
    [
        ("quantity,scenaro", "error"),
        ("quantity,Quantity", "error"),
        ("qty,amount", "error"),
        ("quantity,amount", "warning"),
        ("quantity,colour", "warning"),
        ("quantity,", "warning"),
        ("quantity", "error"),
        ("quantity,Comments", "notice"),
    ],
)
def test_no_column_is_dropped_in_silence(header, severity):
    _, report = read_csv(demand=f"site,{header}\nA,1,5")
    assert [problem.severity for problem in report.problems] == [severity]


@pytest.mark.parametrize(
    ("name", "severity"),
    [("lanse", "error"), ("Pivot", "warning"), ("orders", "warning"), ("Notes", "notice")],
)
def test_no_sheet_is_dropped_in_silence(name, severity):
    network, report = read_workbook(demand=[["quantity"], [1]], **{name: [["quantity"], [2]]})
    assert network.table("demand")["quantity"] == [1]
    assert [problem.severity for problem in report.problems] == [severity]


@pytest.mark.parametrize(("unit", "severities"), [("kg", []), ("t", ["warning"])])
def test_a_unit_in_a_header_is_compared_with_the_network_s(unit, severities):
    network, report = read_csv(settings="unit,kg", demand=f"Quantity ({unit})\n5")
    assert network.table("demand")["quantity"] == [5]
    assert [problem.severity for problem in report.problems] == severities


def test_an_ordinary_word_near_a_header_is_not_refused_as_a_slip():
    _, report = read_csv(sites="site,State,County\nA,Ohio,Knox", lanes="origin,code\nA,7")
    assert [problem.severity for problem in report.problems] == ["warning"] * 3


def test_a_table_without_headers_is_an_error():
    assert "No header row" in read_csv(demand="A,1\nB,2")[1].errors[0].message


@pytest.mark.parametrize(
    "text",
    [
        "setting,value\nname,022\nmax_share,0.5\nperiods,",
        "Settings\n\nParameter;Value;Notes\nName;022;\nMax share;50%;at most",
        "name,022\nmax_share,0.5",
        "name,max_share\n022,0.5",
    ],
)
def test_settings_are_found(text):
    network, report = read_csv(settings=text)
    assert (network.settings, report.problems) == ({"name": "022", "max_share": 0.5}, [])


def test_faulty_settings_are_each_reported():
    _, report = read_csv(
        settings="setting,value\nperiods,2.5\nunit,kg\nunit,t\nmax_shar,1\ntax_rate,0,3"
    )
    assert [problem.row for problem in report.ordered()] == [2, 4, 5, 6]


def test_reading_and_checking_give_one_report_of_every_problem():
    network, report = read_csv(
        sites="site,kind,latitude,longitude\nFarm,farm,95,0\nShop,customer,,",
        demand="site,quantity\nShop,lots\nShpo,1",
        supply="site,capacity\nFarm,5\nFarm,6",
        lanes="unit_cost\n1",
    )
    with pytest.raises(InvalidNetwork) as refused:
        check(network, report)
    assert places(refused.value.report) == [
        ("error", "demand", 2, "quantity"),
        ("error", "demand", 3, "site"),
        ("error", "sites", 2, "latitude"),
        ("error", "supply", 3, "capacity"),
    ]
