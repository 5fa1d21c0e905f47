"""Tableaus, tiers of headers, weeks beside customers, and networks in several files."""

import pytest

from chainwright.engine.importing import Import
from chainwright.files import Mapping, read_uploads, shape_of, sources, survey
from chainwright.network.problems import InvalidNetwork
from tests.files.test_matrices import LANES, NAMES, SITES, assert_same, read_sheets, rows
from tests.files.uploads import places, read_csv, workbook

MARGINS = {
    "lanes": LANES,
    "supply": "site,capacity\nHill,50\nVale,60",
    "demand": "site,quantity\nNorth,30\nSouth,40",
}
TABLEAU = ",North,South,Supply\nHill,1,2,50\nVale,,4,60\nDemand,30,40,110"
WEEKS = "site,period,quantity\nNorth,1,5\nNorth,2,6\nSouth,2,8"
MONTHS = "site,period,quantity\nNorth,Dec 2026,5\nNorth,Jan 2027,6\nNorth,Feb 2027,7"
FRUIT = "site,product,quantity\nNorth,Apple,5\nNorth,Pear,6\nSouth,Pear,8"
BOTH = "site,product,period,quantity\nNorth,Apple,1,5\nNorth,Apple,2,6\nNorth,Pear,2,8"


def cells(text):
    return [line.split(",") for line in text.split("\n")]


def texts(**files):
    return [(f"{name}.csv", text.encode()) for name, text in files.items()]


@pytest.mark.parametrize("sites", [{}, {"sites": "site,kind\nShop,customer\nStall,customer"}])
@pytest.mark.parametrize(
    "text",
    ["Who,Crates\nShop,100\nStall,20", "Shop,100\nStall,20", "Who,What,Crates\nShop,Item,100"],
)
def test_a_row_of_data_is_never_the_header(sites, text):
    if text.startswith("Shop") and not sites:
        text = f"Wer,Kisten\n{text}"
    mapping = Mapping(sheets={"week": {"table": "demand"}})
    _, report = read_uploads(texts(week=text, **sites), mapping)
    assert places(report) == [("error", "week", 1, None)]
    assert "No header row" in report.errors[0].message


def test_a_row_of_words_is_not_the_header_either():
    _, report = read_csv(sites="Who,What\nShop,customer\nStall,customer")
    assert places(report) == [("error", "sites", 1, None)]


def test_a_customer_may_be_called_as_its_column_is():
    network, _ = read_csv(sites="site,kind\nShop,customer", demand="Shop,Qty\nShop,100")
    assert list(network.table("demand").rows()) == [{"site": "Shop", "quantity": 100}]


@pytest.mark.parametrize("separator", ";\t|")
@pytest.mark.parametrize("title", ["", "Cost, all in\n"])
def test_decimal_commas_do_not_part_a_matrix(separator, title):
    text = f"{title};North;South\nHill;1,5;2,5\nVale;3,5;4,5".replace(";", separator)
    network, _ = read_csv(sites=SITES, lanes=text)
    assert network.table("lanes")["unit_cost"] == [1.5, 2.5, 3.5, 4.5]


@pytest.mark.parametrize("name", ["lanes", "Costs", "Sheet1"])
@pytest.mark.parametrize(
    "text",
    [
        TABLEAU,
        "Farm,North,South,Capacity\nHill,1,2,50\nVale,-,4,60\n\nTotal demand,30,40",
        ",Hill,Vale,Demand\nNorth,1,,30\nSouth,2,4,40\nAvailable,50,60",
    ],
)
def test_a_tableau_gives_lanes_supply_and_demand(name, text):
    assert_same({name: text}, MARGINS)
    assert_same({name: text}, MARGINS | {"sites": SITES}, context={})


def test_a_plant_s_margin_is_its_own_capacity():
    network, report = read_sheets(sites=SITES.replace("farm", "plant"), Costs=TABLEAU)
    assert network.table("sites")["capacity"] == [50, 60, None, None]
    assert report.valid and "supply" not in network.tables


def test_a_margin_s_faults_are_named_where_they_stand():
    _, report = read_sheets(sites=SITES, Costs=TABLEAU.replace("60", "-").replace("40", "y"))
    assert [(p.row, p.column) for p in report.ordered()[:2]] == [(3, "Supply"), (4, "South")]
    _, report = read_sheets(sites=SITES, Costs=TABLEAU.replace(",North", "To,North"))
    assert "runs along the destinations" in report.errors[0].message


def test_a_list_of_lanes_has_no_margins():
    network, report = read_sheets(sites=SITES, lanes="From,To,Cost,Capacity\nHill,North,1,9")
    assert places(report) == [("warning", "lanes", 1, "Capacity")]
    assert "supply" not in network.tables


@pytest.mark.parametrize("name", ["demand", "Customers"])
@pytest.mark.parametrize(
    ("text", "clean"),
    [
        ("Customer,W1,W2,Total\nNorth,5,6,11\nSouth,,8,8\nTotal,5,14,19", WEEKS),
        ("Customer,Qty W1,Qty W2\nNorth,5,6\nSouth,-,8", WEEKS),
        ("Customer,Week 1 demand,Week 2 demand\nNorth,5,6\nSouth,,8", WEEKS),
        ("Customer,Demand Dec 2026,Demand Jan 2027,Demand Feb 2027\nNorth,5,6,7", MONTHS),
        (",2026,2027,\nCustomer,Dec,Jan,Feb\nNorth,5,6,7", MONTHS),
        ("Plan\n\nCustomer,2026,2027,2027\n,Dec,Jan,Feb\nNorth,5,6,7", MONTHS),
        ("Customer,Demand (W1),Demand (W2)\nNorth,5,6\nSouth,,8", WEEKS),
        ("Customer,Demand (units) W1,Demand (units) W2\nNorth,5,6\nSouth,,8", WEEKS),
        ("Customer,Forecast W1,Forecast W2\nNorth,5,6\nSouth,,8", WEEKS),
        ("Customer,Apple,Pear\nNorth,5,6\nSouth,,8", FRUIT),
        ("Customer,Qty_Apple,Qty_Pear\nNorth,5,6\nSouth,,8", FRUIT),
        (",Apple,,Pear\nCustomer,1,2,1,2\nNorth,5,6,,8", BOTH),
        ("Customer,Apple,,,Pear\nCustomer,W1,W2,Total,W1,W2\nNorth,5,6,11,,8", BOTH),
        (",W1,,W2\nCustomer,Apple,Pear,Apple,Pear\nNorth,5,,6,8", BOTH),
        ("Customer,Product,W1,W2\nNorth,Apple,5,6\nNorth,Pear,,8", BOTH),
        (
            ",W1,,W2\nCustomer,Qty,Penalty,Qty,Penalty\nNorth,5,1,6,-",
            "site,period,quantity,shortage_cost\nNorth,1,5,1\nNorth,2,6,",
        ),
    ],
)
def test_demand_across(name, text, clean):
    network, report = read_sheets(products=NAMES["products"], **{name: text})
    assert [str(p) for p in report.problems if p.severity != "notice"] == []
    assert rows(network)["demand"] == rows(read_csv(demand=clean)[0])["demand"]


def test_products_beside_suppliers_could_be_prices_so_their_headers_must_say():
    network, report = read_sheets(products=NAMES["products"], Suppliers="Name,Apple\nHill,5")
    assert "supply" not in network.tables and ("warning", "Suppliers", 1, "Apple") in places(report)
    network, _ = read_sheets(products=NAMES["products"], Suppliers="Name,Price Apple\nHill,5")
    assert rows(network)["supply"] == [[("product", "Apple"), ("site", "Hill"), ("unit_cost", 5)]]


def test_a_network_may_come_in_several_workbooks():
    files = [
        ("Farms.xlsx", workbook(Sheet1=cells("Name\nHill\nVale"), Sheet2=[])),
        ("Customers.xlsx", workbook(Sheet1=cells("Name\nNorth\nSouth"), Sheet2=[])),
        ("Haulier 2027.xlsx", workbook(Sheet1=cells(LANES))),
        ("plan.xlsx", workbook(summary=[["cost", 1]], flows=cells(LANES))),
        *texts(demand=MARGINS["demand"], export_17=MARGINS["supply"]),
    ]
    network, report = read_uploads(files)
    assert rows(network) == rows(read_csv(sites=SITES, **MARGINS)[0])
    assert [p.sheet for p in report.problems if p.severity != "notice"] == ["plan.xlsx"]


def test_files_with_meaningless_names_are_known_by_their_headers():
    named = {"sites": SITES, **MARGINS}
    network, _ = read_csv(**{f"export ({n})": text for n, text in enumerate(named.values())})
    assert rows(network) == rows(read_csv(**named)[0])


def test_two_whole_networks_are_not_mixed():
    whole = workbook(sites=cells(SITES), demand=cells(WEEKS))
    with pytest.raises(InvalidNetwork, match="Several files"):
        read_uploads([("a.xlsx", whole), ("b.xlsx", whole)])


def test_a_damaged_workbook_among_others_is_named():
    _, report = read_uploads([*texts(sites=SITES), ("Costs.xlsx", workbook(a=[])[:500])])
    assert "damaged" in report.problems[0].message


@pytest.mark.parametrize(
    "files",
    [
        texts(demand="site;quantity\nNorth;1.234"),
        texts(demand="site;quantity\nNorth;1.234", lanes="origin,unit_cost\nHill,1.5"),
        texts(demand="site,quantity\nNorth,1.234", lanes="origin;unit_cost\nHill;1,5"),
    ],
)
def test_the_marked_workbook_keeps_the_shape_and_the_meaning_of_numbers(files):
    network, report = read_uploads(files)
    marked = [("marked.xlsx", Import(files).marked(report))]
    again, second = read_uploads(marked)
    assert (rows(again), places(second)) == (rows(network), places(report))
    assert shape_of(marked) == shape_of(files)


def test_settings_take_their_columns_from_a_mapping():
    files = texts(settings="Was,Einheit,Wert\nplanner,,sourcing")
    mapping = Mapping(sheets={"settings": {"columns": {"Was": "setting", "Wert": "value"}}})
    assert read_uploads(files, mapping)[0].settings == {"planner": "sourcing"}
    (sheet,) = survey(files, mapping).sheets
    assert [column.field for column in sheet.columns] == ["setting", None, "value"]
    assert sheet.other_fields == ["setting", "value"]


def test_an_import_parses_each_file_once(monkeypatch):
    parsed, parse = [], sources.read_delimited
    monkeypatch.setattr(sources, "read_delimited", lambda t, n: parsed.append(n) or parse(t, n))
    given = Import(texts(settings="planner,sourcing", sites=SITES, Costs=TABLEAU))
    assert given.opened.shape == given.survey().shape
    given.marked(given.checked().report)
    assert sorted(parsed) == ["Costs", "settings", "sites"]


@pytest.mark.parametrize(
    "text",
    [
        "Sum of Qty,,Week\nCustomer,SKU,1,2,Grand Total\nNorth,Apple,5,6,11\n,Pear,n/a,8,8\n"
        "North Total,,5,14,19\nGrand Total,,5,14,19",
        "Customer,SKU,Week,Qty\nNorth,Apple,1,5\nNorth,Apple,2,6\nNorth,Pear,2,8\n"
        "North Total,,,19\nGrand Total,,,19",
        "Customer,SKU,Week,Qty\nNorth,Apple,1,5\n,,2,6\n,Apple Total,,11\n,Pear,2,8\n"
        ",Pear Total,,8\nNorth Total,,,19",
    ],
)
def test_subtotals_are_left_out_and_name_their_rows(text):
    assert_same({"demand": text}, {"demand": BOTH})


@pytest.mark.parametrize("header", ["Week commencing", "W/C", "Delivery date", "Week no."])
def test_the_usual_headers_of_a_period(header):
    assert_same({"demand": WEEKS.replace("period", header)}, {"demand": WEEKS})


def test_a_key_written_once_for_each_group_gets_a_warning():
    _, report = read_csv(demand="site,product,qty\nNorth,Apple,5\n,Pear,6\nSouth,Apple,7\n,Pear,8")
    assert places(report) == [("warning", "demand", 3, "site")]


def test_a_title_may_name_the_product():
    clean = "site,product,period,quantity\nNorth,Apple,1,5\nNorth,Apple,2,6"
    assert_same({"demand": "Apple demand\nCustomer,W1,W2\nNorth,5,6"}, {"demand": clean})


def test_a_tableau_may_have_fixed_costs():
    text = ",North,South,Capacity,Fixed cost\nHill,1,2,50,900\nVale,,4,60,800\nDemand,30,40"
    sites = "site,kind,fixed_cost\nHill,farm,900\nVale,farm,800\nNorth,customer\nSouth,customer"
    assert_same({"Costs": text}, MARGINS | {"sites": sites}, context={})
    assert_same({"Costs": text, "sites": SITES}, MARGINS | {"sites": sites}, context={})


def test_a_name_with_total_in_it_is_no_subtotal():
    network, _ = read_csv(demand="site,quantity\nNorth,5\nNorth Total,7\nSouth,1")
    assert network.table("demand")["quantity"] == [5, 7, 1]


def test_a_sheet_may_be_named_for_its_product_alone():
    assert_same(
        {"Apple": "Customer,W1,W2\nNorth,5,6", "Pear": "Customer,W1,W2\nNorth,,8"}, {"demand": BOTH}
    )


def test_a_value_may_stand_above_its_scenarios_beside_other_headers():
    text = "Shop,Lat,Demand,,Penalty\n,,Good,Poor\nNorth,41,5,6,2"
    network, _ = read_sheets(scenarios=NAMES["scenarios"], Shops=text)
    clean = "site,scenario,quantity,shortage_cost\nNorth,Good,5,2\nNorth,Poor,6,2"
    assert rows(network)["demand"] == rows(read_csv(demand=clean)[0])["demand"]
