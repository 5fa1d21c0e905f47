"""Sheets for one kind of site, sheets with no telling name, mappings, updates and surveys."""

import pytest

from chainwright.files import Mapping, read_path, read_uploads, shape_of, survey, uploads_at
from chainwright.network.problems import InvalidNetwork
from tests.files.test_matrices import BY_PERIOD, LANES, NAMES, SITES, assert_same, read_sheets, rows
from tests.files.uploads import places, read_csv, workbook, zipped


def mapping(**sheets):
    return Mapping.model_validate({"sheets": sheets})


def uploads(**tables):
    return [(f"{name}.csv", text.encode()) for name, text in tables.items()]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Farms": "Farm\nHill\nVale", "Customers": "Name\nNorth\nSouth"},
        {"Growers": "Farm name\nHill\nVale", "Shop list": "Our shops\n\nCustomer ID\nNorth\nSouth"},
        {"sites": "site,kind\nHill,farm\nVale,farm", "Customers": "Customer\nNorth\nSouth"},
        {
            "sites": "site\nHill\nVale\nNorth",
            "Farms": "Name\nHill\nVale",
            "Shops": "Name\nNorth\nSouth",
        },
        {"Sheet1": "Name,Type\nHill,Farm\nVale,Farm\nNorth,Shop\nSouth,Shop"},
    ],
)
def test_sites_on_several_sheets(sheets):
    assert_same(sheets, {"sites": SITES}, {})


def test_values_beside_the_sites_go_to_their_tables():
    sheets = {
        "Farms": "Farm,Area (ha),Yield,Capacity,Price\nHill,3,70,9,0.5\nVale,4,,,\nTotal,7,,9,",
        "Customers": "Customer,Lat,Lon,Demand\nNorth,1,2,5\nSouth,3,4,6\nTotal,,,11",
        "DCs": "DC,Capacity,Holding cost\nHub,8,2",
        "Plants": "Plant,Unit cost\nWorks,3",
    }
    clean = {
        "sites": "site,kind,area,lat,lon,capacity\nHill,farm,3\nVale,farm,4\nNorth,customer,,1,2\n"
        "South,customer,,3,4\nHub,warehouse,,,,8\nWorks,plant",
        "demand": "site,quantity\nNorth,5\nSouth,6",
        "supply": "site,yield,capacity,unit_cost\nHill,70,9,0.5",
        "storage": "site,holding_cost\nHub,2",
        "production": "site,unit_cost\nWorks,3",
    }
    assert_same(sheets, clean, {"settings": "planner,sourcing"})


def test_a_livestock_farm_keeps_its_capacity():
    clean = {"sites": "site,kind,capacity\nHill,farm,9"}
    assert_same({"Farms": "Farm,Capacity\nHill,9"}, clean, {"settings": "planner,livestock"})


def test_nothing_on_a_sheet_of_sites_is_dropped_in_silence():
    network, report = read_sheets(
        Customers="Name,Type,Depot,Demand,Penalty\nNorth,Grocer,Hub,5,x", demand="site,qty\nNorth,7"
    )
    assert network.table("demand")["quantity"] == [7]
    assert network.table("sites")["kind"] == ["customer"]
    assert [p.column for p in report.problems if p.severity == "warning"] == ["Type", "Depot", None]


def test_a_fault_beside_a_site_is_placed_under_its_header():
    _, report = read_sheets(Customers="Name,Demand\nNorth,lots")
    assert places(report)[0] == ("error", "Customers", 2, "Demand")


@pytest.mark.parametrize("pack", [list, lambda files: [("all.zip", zipped(dict(files)))]])
def test_csv_files_of_any_name_are_read_together(pack):
    files = uploads(
        Farms="Farm\nHill\nVale",
        Customers="Name\nNorth\nSouth",
        Costs="From\\To;North;South\nHill;1,0;2,0\nVale;;4,0",
        export_2026=BY_PERIOD,
        scenarios="scenario\nGood",
    )
    clean = read_csv(sites=SITES, lanes=LANES, demand=BY_PERIOD, scenarios="scenario\nGood")
    assert read_uploads(pack(files))[0] == clean[0]


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("demand", BY_PERIOD),
        ("demand", "Customer,Qty\nNorth,1"),
        ("supply", "site,quantity\nHill,1"),
        ("lanes", LANES),
        ("lane_rules", "from,to,cost\nfarm,customer,1"),
        ("settings", "setting,value\nunit,kg"),
    ],
)
def test_a_sheet_is_recognised_by_its_headers(table, text):
    report = assert_same({"Sheet1": text}, {table: text})
    assert any(f"read as {table}" in problem.message for problem in report.problems)


def test_a_sheet_that_fits_two_tables_is_not_guessed():
    with pytest.raises(InvalidNetwork) as refused:
        read_csv(export="site,qty\nA,1")
    assert "could hold demand or supply" in refused.value.report.problems[1].message


def test_an_unnamed_sheet_does_not_add_to_a_named_table():
    network, report = read_sheets(**NAMES, demand=BY_PERIOD, Sheet2="Customer,Week,Qty\nSouth,7,1")
    assert len(network.table("demand")) == 3
    assert places(report) == [("warning", "Sheet2", None, None)]


FOREIGN = "Bericht\nKunde;Woche;Menge {};Wer\nNorth;1;5;a\nNorth;2;6;b\nSouth;2;8;c"
COLUMNS = {
    "Kunde": "site",
    "Woche": "period",
    "Menge March": "quantity",
    "Wer": "",
    "Gone": "product",
}


def test_a_mapping_serves_next_month_s_file_too():
    chosen = mapping(**{"export March 2026": {"table": "demand", "columns": COLUMNS}, "x": {}})
    march = uploads(**{"export March 2026": FOREIGN.format("March")})
    april = uploads(**{"export April 2027": FOREIGN.format("April")})
    for files in (march, april):
        network, report = read_uploads(files, chosen)
        assert network == read_csv(demand=BY_PERIOD)[0]
        assert {problem.severity for problem in report.problems} == {"notice"}
    assert shape_of(march) == shape_of(april) == survey(april, chosen).shape


def test_a_shape_follows_the_headers_but_not_the_periods_or_rows():
    shape = shape_of(uploads(march="Shop,Jan 2027,Feb 2027\nA,1,2"))
    assert shape == shape_of(uploads(april="Shop,Feb 2027,Mar 2027,Apr 2027\nB,1,,3\nC,4,5,6"))
    assert shape != shape_of(uploads(march="Farm,Jan 2027,Feb 2027\nA,1,2"))
    assert shape != shape_of(uploads(supply="Shop,Jan 2027,Feb 2027\nA,1,2"))


def test_a_mapping_chooses_kind_and_header_row_and_leaves_sheets_out():
    files = [
        ("a.xlsx", workbook(Höfe=[["name", "area"], ["Hof"], ["Hill"]], demand=[["qty"], [1]]))
    ]
    farms = {"kind": "farm", "header_row": 2, "columns": {"Hof": "site"}}
    network, report = read_uploads(files, mapping(Höfe=farms, demand={"table": ""}))
    assert network == read_csv(sites="site,kind\nHill,farm")[0]
    assert {problem.severity for problem in report.problems} == {"notice"}


@pytest.mark.parametrize(
    "chosen",
    [
        {"table": "demnad"},
        {"kind": "castle"},
        {"columns": {"site": "colour"}},
        {"columns": {"site": "latitude"}},
        {"across": "quantity"},
        {"value": "period"},
    ],
)
def test_a_mapping_with_an_unknown_name_is_refused(chosen):
    with pytest.raises(InvalidNetwork, match="The mapping names"):
        read_uploads(uploads(demand=BY_PERIOD), mapping(demand=chosen))


def test_a_survey_shows_every_sheet_even_if_none_is_recognised():
    (sheet,) = survey(uploads(export=FOREIGN.format(""))).sheets
    assert (sheet.table, sheet.header_row, sheet.rows) == (None, 2, 3)
    assert [(c.header, c.position, c.field, c.examples) for c in sheet.columns[:2]] == [
        ("Kunde", 0, None, ["North", "South"]),
        ("Woche", 1, None, ["1", "2"]),
    ]


def test_a_survey_shows_a_matrix_and_suggests_a_field():
    content = workbook(
        Farms=[["Farm", "Latitud"], ["Hill", 1]],
        Shops=[["Shop"], ["North"], ["South"]],
        Costs=[[None, None, "North", "South", "Total"], [None, "Hill", 1, 2, 3]],
        Notes=[["Read me"]],
    )
    farms, _, costs, notes = survey([("a.xlsx", content)]).sheets
    assert (farms.kind, farms.columns[1].suggestion, notes.table) == ("farm", "latitude", None)
    assert (costs.table, costs.across, costs.value) == ("lanes", "destination", "unit_cost")
    columns = [(c.position, c.field, c.across) for c in costs.columns]
    assert columns == [(1, "origin", False), (2, None, True), (3, None, True), (4, None, False)]


def test_an_update_is_read_with_the_names_of_its_base(tmp_path):
    base, _ = read_csv(**NAMES, lanes=LANES, demand="site,qty\nNorth,1")
    (tmp_path / "march.csv").write_text(",1,2\nnorth,5,6\nSOUTH,,8")
    network, report = read_path(tmp_path / "march.csv", base=base)
    assert (network, report.errors) == (read_csv(demand=BY_PERIOD)[0], [])
    assert read_uploads(uploads_at(tmp_path), base=base)[0] == network


def test_an_update_of_one_kind_of_site_keeps_the_others():
    base, _ = read_csv(sites=SITES + "\nCo,supplier", supply="site,capacity\nHill,1\nCo,2")
    network, _ = read_uploads(uploads(Farms="Farm,Supply\nHill,3\nNew,4"), base=base)
    sites = SITES.replace("Vale", "New") + "\nCo,supplier"
    assert rows(network) == rows(read_csv(sites=sites, supply="site,cap\nHill,3\nNew,4\nCo,2")[0])


@pytest.mark.parametrize("name", ["7", "North"])
def test_of_an_id_and_a_name_the_one_in_use_is_the_key(name):
    network, report = read_sheets(Customers="ID,Name\n7,North", demand=f"Customer,Qty\n{name},1")
    assert (network.table("sites")["site"], report.errors) == ([name], [])


def test_a_description_beside_a_key_does_not_rival_it():
    network, report = read_csv(demand="Customer,Customer name,Warehouse,Qty\nC1,North,Hub,1")
    assert (network.table("demand")["site"], report.errors) == (["C1"], [])


def test_a_mapping_without_a_table_narrows_the_guess():
    network, _ = read_uploads(uploads(x="site,qty\nA,1"), mapping(x={"columns": {"qty": "yield"}}))
    assert network == read_csv(supply="site,yield\nA,1")[0]


def test_a_tableau_is_read_alike_under_the_name_of_its_origins():
    tableau = (
        b"From,North,South,Supply,Fixed cost\nHill,1,2,50,100\nVale,3,1,60,150\nDemand,30,40,,\n"
    )
    network, report = read_uploads([("growers.csv", tableau)])
    assert report.valid
    assert network == read_uploads([("costs.csv", tableau)])[0]
    assert network.table("demand")["quantity"] == [30, 40]
