"""A matrix gives the network that its long table gives, or an error that names the doubt."""

import random
from datetime import date

import pytest

from chainwright.engine.checking import check
from chainwright.files import Mapping, read_uploads
from chainwright.files.samples import read_sample
from chainwright.network.problems import InvalidNetwork
from tests.files.uploads import places, read_csv, read_workbook, workbook

SITES = "site,kind\nHill,farm\nVale,farm\nNorth,customer\nSouth,customer"
NAMES = {"sites": SITES, "products": "product\nApple\nPear", "scenarios": "scenario\nGood\nPoor"}
LANES = "origin,destination,unit_cost\nHill,North,1\nHill,South,2\nVale,South,4"


def rows(network):
    return {
        name: sorted((sorted(row.items()) for row in table.rows()), key=repr)
        for name, table in network.tables.items()
    }


def read_sheets(**sheets):
    cells = {name: [line.split(",") for line in text.split("\n")] for name, text in sheets.items()}
    return read_workbook(**cells)


def assert_same(sheets, clean, context=NAMES):
    network, report = read_sheets(**context, **sheets)
    assert [str(p) for p in report.problems if p.severity != "notice"] == []
    assert rows(network) == rows(read_csv(**context, **clean)[0])
    return report


@pytest.mark.parametrize("name", ["lanes", "Costs", "Transport costs", "Freight rates 2027"])
@pytest.mark.parametrize(
    "text",
    [
        ",North,South\nHill,1,2\nVale,,4",
        "From\\To,North,South\nHill,1,2\nVale,-,4",
        "From / To,north, SOUTH\nHill,1,2\nVale,,4",
        "Farm,North,South\nHill,1,2\nVale,,4",
        "Cost,North,South\nHill,1,2\nVale,,4",
        ",Hill,Vale\nNorth,1,\nSouth,2,4",
        "To,Hill,Vale\nNorth,1,\nSouth,2,4",
        "Spring prices\n\n,,North,South,Total\n,Hill,1,2,3\n,Vale,,4,4\n,Total,1,6,7",
        ",To\nFrom,North,South,Notes\nHill,1,2,steep\nVale,,4",
    ],
)
def test_lanes(name, text):
    report = assert_same({name: text}, {"lanes": LANES})
    assert any("matrix of unit_cost" in problem.message for problem in report.problems)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Distances": ",North,South\nHill,1,2\nVale,,4"},
        {"lanes": "km,North,South\nHill,1,2\nVale,,4"},
        {"Sheet1": "Distance (km)\n,North,South\nHill,1,2\nVale,,4"},
    ],
)
def test_distances(sheets):
    assert_same(sheets, {"lanes": LANES.replace("unit_cost", "distance")})


def test_miles_are_not_taken_for_kilometres_in_silence():
    _, report = read_sheets(**NAMES, lanes="Miles,North,South\nHill,1,2")
    assert ("warning", "lanes", None, "distance") in places(report)


def test_a_cost_and_a_distance_make_one_lane_and_a_distance_alone_makes_none():
    sheets = {
        "Costs": ",North,South\nHill,1,2\nVale,,4",
        "Distances": ",Hill,Vale\nNorth,10,30\nSouth,20,40",
    }
    clean = "from,to,cost,km\nHill,North,1,10\nHill,South,2,20\nVale,South,4,40"
    assert_same(sheets, {"lanes": clean})
    rules = NAMES | {"lane_rules": "cost_per_km\n1"}
    assert_same(sheets, {"lanes": clean + "\nVale,North,,30"}, rules)


def test_a_square_matrix_is_read_only_if_it_is_the_same_either_way():
    square = ",Hill,North\nHill,0,5\nNorth,{},0"
    assert_same({"lanes": square.format(5)}, {"lanes": "from,to,cost\nHill,North,5\nNorth,Hill,5"})
    _, report = read_sheets(**NAMES, lanes=square.format(6))
    assert "origins are down or across" in report.errors[0].message


BY_PERIOD = "site,period,quantity\nNorth,1,5\nNorth,2,6\nSouth,2,8"
BY_PRODUCT = "site,product,quantity\nNorth,Apple,5\nNorth,Pear,6\nSouth,Pear,8"


@pytest.mark.parametrize(
    ("name", "text", "table", "clean"),
    [
        ("demand", "Customer,1,2\nNorth,5,6\nSouth,,8", "demand", BY_PERIOD),
        ("demand", ",Week 1,Week 2\nNorth,5,6\nSouth,,8", "demand", BY_PERIOD),
        ("Sheet3", "Shop,P1,P2\nNorth,5,6\nSouth,,8", "demand", BY_PERIOD),
        ("Weekly demand", "Week,North,South\n1,5,\n2,6,8", "demand", BY_PERIOD),
        ("demand", ",North,South\nW1,5,\nW2,6,8", "demand", BY_PERIOD),
        (
            "demand",
            "Sum of Qty,Column Labels\nRow Labels,Apple,Pear,Grand Total\n"
            "North,5,6,11\nSouth,,8,8\nGrand Total,5,14,19",
            "demand",
            BY_PRODUCT,
        ),
        ("demand", ",North,South\nApple,5,\nPear,6,8", "demand", BY_PRODUCT),
        (
            "demand",
            "Customer,SKU,Penalty,Mar 2027,Apr 2027\nNorth,Pear,9,5,6",
            "demand",
            "site,sku,penalty,period,qty\nNorth,Pear,9,Mar 2027,5\nNorth,Pear,9,Apr 2027,6",
        ),
        ("Yields", "Farm,Good,Poor\nHill,9,", "supply", "site,scenario,yield\nHill,Good,9"),
        ("supply", "Farm,Good,Poor\nHill,9,", "supply", "site,scenario,capacity\nHill,Good,9"),
        (
            "Production costs",
            "Plant,Apple,Pear\nHill,1,2",
            "production",
            "site,product,cost\nHill,Apple,1\nHill,Pear,2",
        ),
        (
            "storage",
            "Safety stock\nSite,Apple,Pear\nHill,1,2",
            "storage",
            "site,product,min_stock\nHill,Apple,1\nHill,Pear,2",
        ),
        ("funding", "Year,1,2\nAmount,10,20", "funding", "year,amount\n1,10\n2,20"),
        ("Budget", "Year 1,Year 2\n10,20", "funding", "year,amount\n1,10\n2,20"),
        ("diet", "Age,Apple,Pear\n1,3,\n2,,4", "diet", "age,feed,qty\n1,Apple,3\n2,Pear,4"),
        (
            "diet",
            "Feed,Week 1,Week 2\nApple,3,\nPear,,4",
            "diet",
            "age,feed,qty\n1,Apple,3\n2,Pear,4",
        ),
    ],
)
def test_other_tables(name, text, table, clean):
    assert_same({name: text}, {table: clean})


def test_dates_across():
    network, _ = read_workbook(demand=[["site", date(2027, 3, 1), date(2027, 3, 8)], ["A", 1, 2]])
    assert network.table("demand")["period"] == ["2027-03-01", "2027-03-08"]


def test_month_names_across_are_read_as_they_are_in_a_column():
    settings = NAMES | {"settings": "setting,value\nstart_date,2027-01-01"}
    clean = "site,period,quantity\nNorth,Jan,5\nNorth,February,6"
    assert_same({"demand": "site,Jan,February\nNorth,5,6"}, {"demand": clean}, settings)


def test_several_sheets_of_demand():
    assert_same(
        {"Demand North": "site,1,2\nNorth,5,6", "Demand South": "site,week,qty\nSouth,2,8"},
        {"demand": BY_PERIOD},
    )
    assert_same(
        {"Demand Apple": "site,qty\nNorth,5", "Demand Pear": "site,qty\nNorth,6\nSouth,8"},
        {"demand": BY_PRODUCT},
    )


@pytest.mark.parametrize(
    ("first", "second", "severity"),
    [("Demand", "Demand (2)", "warning"), ("Demand old", "Demand new", "error")],
)
def test_a_copy_of_a_sheet_does_not_double_the_demand(first, second, severity):
    network, report = read_sheets(**NAMES, **{first: BY_PERIOD, second: BY_PERIOD})
    assert network.table("demand")["quantity"] == [5, 6, 8]
    assert report.ordered()[0].severity == severity


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"storage": "site,Apple,Pear\nHill,1,2"}, "holding_cost or initial_stock"),
        ({"Sheet1": ",North,South\nHill,1,2"}, "unit_cost or distance"),
        ({"Prices": "Customer,Apple,Pear\nNorth,1,2"}, "could hold quantity or"),
        ({"demand": "site,Red,Blue\nNorth,1,2"}, "nothing says what they are"),
        ({"demand": ",Red,,Blue\nsite,1,2,1,2\nNorth,1,2,3,4"}, "heads several columns"),
        ({"demand": "site,W1,W2,W1,W2\nNorth,1,2,3,4"}, "heads several columns"),
        ({"demand": "site,what,1,2\nNorth,Qty,1,2\nNorth,Penalty,3,4"}, "different things"),
        (
            {"sites": "site,kind,area\nHill,farm,3", "supply": "farm,Good,Poor\nHill,1,2"},
            "capacity or yield",
        ),
    ],
)
def test_what_is_ambiguous_is_an_error(sheets, cause):
    _, report = read_sheets(**NAMES | sheets)
    assert cause in report.errors[0].message


def test_problems_point_at_the_user_s_own_cells():
    network, report = read_sheets(
        settings="planner,sourcing",
        sites=SITES,
        supply="site,capacity\nHill,9",
        demand="site,quantity\nNorth,1",
        Costs="Title\n,North,Suoth\nHill,1,2\nVael,x,4",
    )
    with pytest.raises(InvalidNetwork):
        check(network, report)
    assert [place[1:] for place in places(report) if place[0] == "error"] == [
        ("Costs", 2, "Suoth"),
        ("Costs", 4, "North"),
        ("Costs", 4, "origin"),
    ]


def test_a_key_left_blank_as_in_a_pivot_table_is_warned_of():
    _, report = read_sheets(**NAMES, demand="site,product,1,2\nNorth,Apple,1,2\n,Pear,3,4")
    assert ("warning", "demand", 3, None) in places(report)


def pivot(records, across, value, seed):
    """The records as a matrix, with its rows and columns in any order."""
    shuffle = random.Random(seed).shuffle
    down = [
        key for key in dict.fromkeys(k for r in records for k in r) if key not in (across, value)
    ]
    headers = list(dict.fromkeys(record[across] for record in records))
    lines = {}
    for record in records:
        lines.setdefault(tuple(map(record.get, down)), {})[record[across]] = record[value]
    shuffle(headers)
    body = [[*keys, *map(cells.get, headers)] for keys, cells in lines.items()]
    shuffle(body)
    return [down + headers, *body]


def long_form(records):
    headers = list(dict.fromkeys(key for record in records for key in record))
    return [headers, *([record.get(header) for header in headers] for record in records)]


@pytest.mark.parametrize("seed", range(40))
def test_any_table_reads_the_same_as_a_matrix(seed):
    draw = random.Random(seed)
    shops = ["North", "South", "NA", "022", "Total"][: draw.randint(2, 5)]
    axes = {"site": shops, "product": ["Apple", "Feed", "P1"], "scenario": ["Good", "Poor"]}
    axes["period"] = draw.choice([[1, 2, 3], ["2027-W09", "2027-W10"], ["Mar 2027", "Apr 2027"]])
    keys = draw.sample(sorted(axes), draw.randint(2, 3))
    records = [{}]
    for key in keys:
        records = [record | {key: name} for record in records for name in axes[key]]
    records = [r | {"quantity": draw.randint(0, 99) / 4} for r in records if draw.random() < 0.8]
    context = {
        "sites": [["site", "kind"], *([shop, "customer"] for shop in shops)],
        "products": [["product"], *([name] for name in axes["product"])],
        "scenarios": [["scenario"], ["Good"], ["Poor"]],
    }
    matrix, report = read_workbook(**context, demand=pivot(records, keys[0], "quantity", seed))
    assert report.errors == []
    assert rows(matrix) == rows(read_workbook(**context, demand=long_form(records))[0])


def test_a_sample_reads_the_same_with_its_yields_as_a_matrix():
    sample = read_sample("catalan-tomatoes")
    sheets = {name: long_form(list(table.rows())) for name, table in sample.tables.items()}
    sheets["settings"] = [["setting", "value"], *map(list, sample.settings.items())]
    yields = [row for row in sample.table("supply").rows() if {"scenario", "yield"} <= row.keys()]
    rest = [row for row in sample.table("supply").rows() if row not in yields]
    sheets |= {"Yields": pivot(yields, "scenario", "yield", 0), "supply": long_form(rest)}
    network, report = read_uploads([("plan.xlsx", workbook(**sheets))])
    check(network, report)
    assert yields
    assert rows(network) == rows(sample)


@pytest.mark.parametrize(
    ("text", "chosen", "clean"),
    [
        (
            "site,Red,Blue\nNorth,1,2",
            {"across": "scenario"},
            "site,scenario,qty\nNorth,Red,1\nNorth,Blue,2",
        ),
        (
            "site,1,2\nNorth,1,2",
            {"value": "shortage_cost"},
            "site,week,penalty\nNorth,1,1\nNorth,2,2",
        ),
        (
            "site,1,2\nNorth,1,2",
            {"across": "", "columns": {"1": "quantity", "2": ""}},
            "site,qty\nNorth,1",
        ),
    ],
)
def test_a_mapping_settles_a_matrix(text, chosen, clean):
    mapping = Mapping.model_validate({"sheets": {"demand": chosen}})
    network, report = read_uploads([("demand.csv", text.encode())], mapping)
    assert network == read_csv(demand=clean)[0]
    assert {problem.severity for problem in report.problems} == {"notice"}


def test_a_mapping_turns_a_matrix_of_lanes_round():
    files = [("lanes.csv", b"From,A,B\nC,1,2")]
    mapping = Mapping.model_validate({"sheets": {"lanes": {"across": "origin"}}})
    assert read_uploads(files, mapping)[0] == read_csv(lanes="from,to,cost\nA,C,1\nB,C,2")[0]
