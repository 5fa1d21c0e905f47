"""A planner's whole round, on a network small enough to work out by hand."""

from io import BytesIO

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from chainwright import files
from chainwright.network.tables import Network
from tests import planning
from tests.browser.steps import card, choose, follow, from_menu, press, rows, saved_rows, title

# Either farm can supply 100 t at €2 a tonne. The hill farm's contract is €4,000 cheaper.
GROWERS = Network.from_rows(
    {"planner": "sourcing", "name": "Growers", "currency": "EUR", "unit": "t"},
    sites=planning.rows(
        "site kind fixed_cost", ("Hill", "farm", 1000), ("Vale", "farm", 5000), ("Shop", "customer")
    ),
    demand=[{"site": "Shop", "quantity": 100}],
    supply=[{"capacity": 100}],
    lanes=[{"unit_cost": 2}],
)
BOOM = '=Boom, "größer"'


def test_a_workbook_is_solved_questioned_compared_swept_and_handed_on(page, assert_usable):
    page.goto("/")
    with page.expect_response("**/api/v1/uploads") as upload:
        choose(page, "growers.xlsx", files.network_bytes(GROWERS, "xlsx"))
    assert upload.value.ok
    expect(title(page)).to_have_text("Growers")
    press(page, "Solve")
    expect(title(page)).to_have_text("Contract 1 of 2 farms. Expected cost €1,200, proven best.")

    press(page, "What if…")
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Amount").fill("50")
    dialog.get_by_label("Name").fill(BOOM)
    expect(card(page, "Preview")).to_contain_text("Demand +50%")
    press(dialog, "Solve")
    expect(title(page)).to_have_text("Contract 2 of 2 farms. Expected cost €6,300, proven best.")
    workbook = CalamineWorkbook.from_filelike(BytesIO(from_menu(page, "Workbook")))
    sheets = [workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names]
    assert any(6300 in row for row in sheets[0])
    assert any({"Vale", "Shop"} <= set(row) for sheet in sheets for row in sheet)

    follow(page, "Compare with the base")
    expect(title(page)).to_contain_text("€5,100")
    expect(page.get_by_role("main")).to_contain_text("Vale")
    assert_usable()

    follow(page, "Growers")
    follow(page, "Runs")
    listed = [(run["Run"], float(run["Value"])) for run in saved_rows(page, "Runs")]
    assert listed == [(f"'{BOOM}", 6300), ("", 1200)]

    follow(page, "Sweeps and races")
    press(page, "Sweep another input")
    page.get_by_label("Input", exact=True).select_option(label="Farm fixed cost")
    page.get_by_label("Only for site").select_option("Hill")
    page.get_by_label("Vary by").select_option("absolute")
    for label, value in [("From (€)", "0"), ("To (€)", "6000"), ("Steps", "3")]:
        page.get_by_label(label).fill(value)
    press(page, "Sweep")
    expect(page.get_by_role("button", name="Run again")).to_be_visible()
    expect(rows(page, "Steps")).to_contain_text(["€200", "€3,200", "€5,200"])
    expect(rows(page, "Where the decision changes")).to_contain_text("3,000 and 6,000")
    steps = saved_rows(page, "Steps")
    assert all(
        cost in step.values() for cost, step in zip(["200", "3200", "5200"], steps, strict=True)
    )
    assert "€5,200" in from_menu(page, "Report").decode()
