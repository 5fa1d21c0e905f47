from playwright.sync_api import expect

from tests.browser.steps import card, click_mark, follow, next_run, press, title, type_in
from tests.planning import reference
from tests.service.test_experiments import FARMS


def test_a_what_if_is_built_solved_edited_and_deleted(page, server, assert_usable):
    network = server.add_sample()
    server.solve(network, method="mip")
    page.goto(f"/networks/{network}/what-ifs")
    press(page, "New what-if")
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("At", exact=True).select_option(index=1)
    press(dialog, "Add a change")
    second = dialog.get_by_role("group", name="Change 2")
    second.get_by_label("What").select_option(label="Lane unit cost")
    second.get_by_label("How").select_option(label="Lower by %")
    second.get_by_label("Amount").fill("150")
    expect(card(page, "Preview")).to_contain_text("must be at least 0")
    second.get_by_label("How").select_option(label="Raise by %")
    second.get_by_label("Amount").fill("20")
    expect(card(page, "Preview")).to_contain_text("Lane unit cost +20%")
    dialog.get_by_label("Name").fill("<b>Dear</b> diesel")
    assert_usable()
    press(dialog, "Save and solve")
    dear = card(page, "<b>Dear</b> diesel")
    expect(dear).to_contain_text("worse than the base")

    press(dear, "Duplicate")
    press(dialog, "Drop change 1")
    expect(dialog.get_by_label("Amount")).to_have_value("20")
    dialog.get_by_label("How").select_option(label="Lower by %")
    dialog.get_by_label("Name").fill("")
    press(dialog, "Save and solve")
    expect(card(page, "Lane unit cost −20%")).to_contain_text("better than the base")

    press(page, "As-is baseline")
    dialog.get_by_role("checkbox").first.check()
    press(dialog, "Save and solve")
    today = card(page, "As it is today")
    expect(today).to_contain_text("The optimised plan saves")
    press(today, "Edit")
    expect(dialog.get_by_role("checkbox").first).to_be_checked()
    press(dialog, "Cancel")
    assert_usable()

    press(dear, "Delete")
    press(dialog, "Delete")
    expect(dear).to_have_count(0)
    press(page, "Compare all")
    page.wait_for_url("**/compare?runs=*,*,*")


def test_a_site_is_clicked_out_of_a_plan_and_freed_by_keyboard(page, server, assert_usable):
    base = server.solve(server.add_sample(), method="mip")
    page.goto(f"/runs/{base['id']}")
    # The farms in use are drawn last.
    click_mark(page, page.locator(".map .geo path.point").last)
    dialog = page.get_by_role("dialog")
    farm = dialog.get_by_role("combobox").input_value()
    expect(dialog.get_by_label("Force it out")).to_be_checked()
    assert_usable()
    press(dialog, "Solve again")
    closed = next_run(page, server, base)
    assert closed["changes_in_words"] == [f"Close {farm}"]
    assert closed["plan"]["objective"] > base["plan"]["objective"]
    expect(page.locator(".map")).to_contain_text(farm)

    page.get_by_role("button", name="Force a site in or out").press("Enter")
    dialog.get_by_role("combobox").select_option(farm)
    dialog.get_by_label("Free it").press("Enter")
    assert next_run(page, server, closed)["changes"] == []

    press(page, "What if…")
    dialog.get_by_label("Amount").fill("2")
    press(dialog, "Solve")
    expect(dialog).to_have_count(0)
    expect(title(page)).to_contain_text("Contract")
    assert server.ended(page.url.rpartition("/")[2])["changes_in_words"] == ["Demand +2%"]


def test_a_rotation_of_herds_is_a_baseline(page, server, assert_usable):
    network = server.post("/networks", reference("livestock-4F-10P").to_dict())["id"]
    server.solve(network, method="mip")
    page.goto(f"/networks/{network}/what-ifs")
    press(page, "As-is baseline")
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("textbox").first.fill("99")
    press(dialog, "Save and solve")
    expect(dialog.get_by_role("alert")).to_contain_text("cannot start a herd in period 99")
    dialog.get_by_role("textbox").first.fill("3")
    press(dialog, "Save and solve")
    expect(card(page, "As it is today")).to_contain_text("there is no saving to state")
    press(card(page, "As it is today"), "Edit")
    expect(dialog.get_by_role("textbox").first).to_have_value("3")
    press(dialog, "Fill in an even rotation")
    assert_usable()
    press(dialog, "Save and solve")
    expect(card(page, "As it is today")).to_contain_text("The optimised plan")


def test_an_idle_site_of_a_diagram_is_forced_in_and_follows_the_network(
    page, server, assert_usable
):
    network = server.post("/networks", FARMS)["id"]
    base = server.solve(network, method="mip")
    page.goto(f"/runs/{base['id']}")
    click_mark(page, page.locator(".scatterlayer path.point").last)
    page.get_by_role("dialog").get_by_role("combobox").select_option("Dear <b>")
    page.get_by_label("Force it in").check()
    press(page, "Solve again")
    forced = next_run(page, server, base)
    assert forced["plan"]["objective"] == 5200

    def demand(quantity):
        page.goto(f"/networks/{network}/edit/demand")
        type_in(page, 1, "quantity", quantity)
        expect(page.get_by_text("No errors.")).to_be_visible()
        press(page, "Save as a new version")
        expect(page.get_by_text("No errors.")).to_have_count(0)

    demand("50")
    page.goto(f"/runs/{forced['id']}")
    expect(page.get_by_text("Out of date")).to_be_visible()
    assert_usable()
    press(page, "Solve the latest")
    assert next_run(page, server, forced)["plan"]["objective"] == 5100

    demand("150")
    follow(page, "What-ifs")
    press(page, "Solve all that are out of date")
    expect(page.locator(".what-if")).to_contain_text("€6,300")
    expect(page.get_by_role("button", name="Solve all")).to_have_count(0)
