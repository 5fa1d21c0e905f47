from playwright.sync_api import expect

from tests.browser.steps import press, title
from tests.live_server import wait_for
from tests.planning import reference


def card(page, name):
    return page.get_by_role("region", name=name, exact=True)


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
    mark = page.locator(".map .geo path.point").last

    def pointing():
        page.mouse.move(0, 0)
        mark.hover(force=True)
        page.wait_for_timeout(100)
        return page.locator(".map [data-mark]").count()

    wait_for(pointing)
    page.mouse.down()
    page.mouse.up()
    dialog = page.get_by_role("dialog")
    farm = dialog.get_by_role("combobox").input_value()
    expect(dialog.get_by_label("Force it out")).to_be_checked()
    assert_usable()
    press(dialog, "Solve again")
    page.wait_for_url(lambda url: base["id"] not in url)
    closed = server.ended(page.url.rpartition("/")[2])
    assert closed["changes_in_words"] == [f"Close {farm}"]
    assert closed["plan"]["objective"] > base["plan"]["objective"]
    expect(page.locator(".map")).to_contain_text(farm)

    page.get_by_role("button", name="Force a site in or out").press("Enter")
    dialog.get_by_role("combobox").select_option(farm)
    dialog.get_by_label("Free it").press("Enter")
    page.wait_for_url(lambda url: closed["id"] not in url)
    assert server.ended(page.url.rpartition("/")[2])["changes"] == []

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
