"""Numbers, periods and names as people type them."""

from datetime import date

import pytest

from tests.files.uploads import places, read_csv, read_workbook


def column(table, header, *cells, separator=","):
    """Reads cells under one header, each in a row of its own."""
    key = "scenario" if table == "scenarios" else "site"
    lines = [f"{key}{separator}{header}"]
    lines += [f'N{number}{separator}"{cell}"' for number, cell in enumerate(cells)]
    network, report = read_csv(**{table: "\n".join(lines)})
    return network.table(table)[header.split(" (")[0]], report


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        (" 12 ", 12),
        ("1.234", 1.234),
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("12,34,567", 1234567),
        ("1\u202f234,5", 1234.5),
        ("1'234", 1234),
        ("€12.50", 12.5),
        ("12,50 EUR", 12.5),
        ("1.5E+3", 1500),
        (".5", 0.5),
        ("１２", 12),
    ],
)
def test_a_number_is_read_as_it_was_meant(typed, value):
    cells, report = column("demand", "quantity", typed)
    assert (cells, report.problems) == ([value], [])


@pytest.mark.parametrize(
    "typed",
    ["about 5", "nan", "inf", "1_000", "1,2,3", "10²", "-", "5%", "-1", "(5)", "1e99", "12 34"],
)
def test_a_faulty_number_is_reported_with_its_place_and_left_blank(typed):
    cells, report = column("demand", "quantity", "1", typed)
    (problem,) = report.problems
    assert cells == [1, None]
    assert places(report) == [("error", "demand", 3, "quantity")]
    assert problem.value == typed
    assert problem.remedy


@pytest.mark.parametrize(
    ("cells", "separator", "value"),
    [(("1.234", "2,5"), ";", 1234), (("1,234", "2,5"), ";", 1.234), (("1,234", "2.5"), ",", 1234)],
)
def test_its_neighbours_decide_an_ambiguous_number_and_a_notice_says_so(cells, separator, value):
    read, report = column("demand", "quantity", *cells, separator=separator)
    assert read == [value, 2.5]
    assert places(report) == [("notice", "demand", 2, "quantity")]


@pytest.mark.parametrize(("typed", "separator"), [("1,234", ","), ("1.234", ";")])
def test_an_ambiguous_number_is_not_guessed(typed, separator):
    _, report = column("demand", "quantity", typed, separator=separator)
    assert "could be 1234" in report.errors[0].message


def test_only_files_saved_alike_decide_each_others_decimal_mark():
    demand = "site;quantity\nA;1.234"
    network, _ = read_csv(demand=demand, lanes="origin;unit_cost\nA;0,5")
    assert network.table("demand")["quantity"] == [1234]
    assert not read_csv(demand=demand, lanes="origin,unit_cost\nA,0.5")[1].valid


def test_mixed_currencies_are_refused():
    assert "mixes $ and €" in column("demand", "shortage_cost", "$1", "€1")[1].errors[0].message


def test_percentages_are_fractions():
    assert column("scenarios", "probability", "7%", "0.93")[0] == [0.07, 0.93]
    assert column("scenarios", "probability (%)", "7", "93%")[0] == [0.07, 0.93]
    network, _ = read_workbook(scenarios=[["scenario", "probability (%)"], ["A", 0.07]])
    assert network.table("scenarios")["probability"] == [0.07]


def test_a_share_above_one_suggests_a_percentage():
    assert "25%" in column("scenarios", "probability", "25")[1].errors[0].remedy


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        (["3", "3.0", "Week 3"], [3, 3, 3]),
        (["Mar 2027", "2027-W09", "2027-03-01"], ["Mar 2027", "2027-W09", "2027-03-01"]),
        (["1 Mar 2027", "March 1, 2027", "1.3.2027", "2027/3/1 00:00"], ["2027-03-01"] * 4),
        (["Mar-27", "03/2027", "2027 March", "2027M03"], ["Mar 2027"] * 4),
        (["march", "Sept."], ["Mar", "Sep"]),
        (["1-Mar-27", "3/1/27", "3/15/27 12:00 AM"], ["2027-03-01", "2027-03-01", "2027-03-15"]),
        (["01/03/2027", "15/03/2027"], ["2027-03-01", "2027-03-15"]),
        (["01/03/2027", "03/15/2027"], ["2027-01-03", "2027-03-15"]),
    ],
)
def test_periods(typed, read):
    assert column("demand", "period", *typed)[0] == read


@pytest.mark.parametrize(
    "typed", ["01/03/2027", "0", "1.5", "2027-02-30", "soon", "Mar 27", "46447"]
)
def test_a_doubtful_period_is_an_error(typed):
    assert places(column("demand", "period", typed)[1]) == [("error", "demand", 2, "period")]


def test_a_workbook_s_own_types_follow_the_field():
    network, report = read_workbook(
        demand=[["site", "period", "quantity"], [22, date(2027, 3, 1), 1], ["022", 2, True]]
    )
    assert network.table("demand").columns == {
        "site": ["22", "022"],
        "period": ["2027-03-01", 2],
        "quantity": [1.0, None],
    }
    assert places(report) == [("error", "demand", 3, "quantity")]


def test_choices_take_any_case_and_usual_synonyms():
    cells, report = column("sites", "kind", " Farms ", "DC", "Shop", "costumer")
    assert cells == ["farm", "warehouse", "customer", None]
    assert report.errors[0].remedy.startswith("Did you mean “customer”?")


def test_a_status_may_be_a_yes_or_a_no_and_a_notice_says_what_that_means():
    cells, report = column("sites", "status", "Yes", "TRUE", "1", "n", "Nein", "candidate")
    assert cells == ["open"] * 3 + ["closed"] * 2 + ["candidate"]
    assert places(report) == [("notice", "sites", None, "status")]


def test_names_are_matched_to_their_definition_whatever_their_case():
    network, report = read_csv(
        sites="site,group\nNorth Farm,West\nab,west\nAB,",
        lanes="origin\nnorth  farm \nab\nAb",
        lane_rules="origin,destination\nWEST,Customer",
    )
    assert network.table("lanes")["origin"] == ["North Farm", "ab", "Ab"]
    assert network.table("sites")["group"] == ["West", "West", None]
    assert list(network.table("lane_rules").rows()) == [
        {"origin": "West", "destination": "customer"}
    ]
    assert ("notice", "lanes", 2, "origin") in places(report)
