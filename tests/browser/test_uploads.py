import io
from zipfile import ZipFile

from playwright.sync_api import expect

from tests.browser.steps import choose, follow, press, title
from tests.messy import workbook


def test_a_mapping_is_corrected_remembered_and_forgotten(page, assert_usable):
    page.goto("/")
    choose(page, "growers.xlsx", workbook())
    expect(page.get_by_role("button", name="Import")).to_be_disabled()
    with page.expect_download() as download:
        press(page, "Marked workbook")
    assert download.value.suggested_filename == "growers - marked.xlsx"
    page.get_by_role("group", name="How to read Week 12").get_by_label("Table").select_option(
        "demand"
    )
    page.get_by_label("Read Who as").select_option("site")
    page.get_by_label("Read Crates as").select_option("quantity")
    expect(page.get_by_text("No errors. Nothing is stored")).to_be_visible()
    assert_usable()
    page.set_viewport_size({"width": 420, "height": 800})
    assert_usable()
    press(page, "Import")
    expect(title(page)).to_have_text("Valley growers")

    page.goto("/")
    choose(page, "next week.xlsx", workbook(crates=130))
    page.get_by_role("link", name="Problems").click()
    expect(page.get_by_text("The mapping that was made for growers.xlsx")).to_be_visible()
    page.goto("/")
    press(page, "Forget the mapping for growers.xlsx")
    expect(page.get_by_role("heading", name="Remembered mappings")).to_have_count(0)


def test_a_table_is_updated_after_its_changes_are_shown(page, server, assert_usable):
    network = server.add_sample()
    page.goto(f"/networks/{network}")
    follow(page, "Update")
    choose(page, "demnad.csv", b"site,scenario,quantity,shortfall cst\nGirona shop,Poor,25000,2\n")
    press(page, "Did you mean Demand?")
    expect(page.get_by_text("1 changed, 23 removed.")).to_be_visible()
    page.get_by_label("Merge the rows by key").check()
    expect(page.get_by_text("1 changed, 23 unchanged.")).to_be_visible()
    press(page, "Did you mean Shortage cost?")
    change = page.get_by_role("row", name="Changed Girona shop").get_by_role("cell")
    expect(change).to_contain_text(["22,200 → 25,000", "0.9 → 2"])
    assert_usable()
    press(page, "Save as a new version")
    expect(page.get_by_text("Version 2: Updated demand from demnad.csv")).to_be_visible()


def test_a_file_with_notes_goes_straight_through(page, server):
    page.goto("/")
    exported = server.api.get(f"/networks/{server.add_sample()}/export?format=zip").content
    with ZipFile(stream := io.BytesIO(exported), "a") as archive:
        archive.writestr("Notes.csv", "From purchasing\nDo not edit\n")
    choose(page, "tomatoes.zip", stream.getvalue())
    expect(title(page)).to_have_text("Catalan tomatoes")


def test_columns_can_be_read_as_settings_and_as_fields_of_other_tables(page, assert_usable):
    page.goto("/")
    tables = {
        "settings.csv": "Was,Einheit,Wert\nplanner,,sourcing\nname,,Hill and shop",
        "Farms.csv": "Name,Supply\nHill,50",
        "Customers.csv": "Name,Crates\nShop,20",
        "lanes.csv": "unit_cost\n2",
    }
    with ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, text in tables.items():
            archive.writestr(name, text)
    choose(page, "hill.zip", stream.getvalue())
    expect(page.get_by_label("Read Supply as")).to_have_value("supply.capacity")
    page.get_by_label("Read Crates as").select_option(label="Demand: quantity")
    page.get_by_label("Read Was as").select_option("setting")
    page.get_by_label("Read Wert as").select_option("value")
    expect(page.get_by_text("No errors. Nothing is stored")).to_be_visible()
    assert_usable()
    press(page, "Import")
    expect(title(page)).to_have_text("Hill and shop")
