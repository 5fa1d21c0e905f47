"""Every tab of every planner's sample and plan, held to axe and to the window's width."""

from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from tests.browser.steps import PHONE, cell, click_mark, follow, next_run, press, type_in

SAMPLES = [
    "catalan-tomatoes",
    "thai-pigs",
    "polish-juice",
    "iberian-oat-drinks",
    "atlantic-coffee-makers",
]
_DRAWN = "[...document.querySelectorAll('.chart > div, .map > [role=img]')].every(c => c.layout)"


def visit_tabs(page, label, assert_usable):
    tabs = page.get_by_role("navigation", name=label).get_by_role("link")
    expect(tabs.first).to_be_visible()
    for tab in tabs.all():
        tab.click()
        expect(tab).to_have_attribute("aria-current", "page")
        expect(page.get_by_role("status", name="Loading")).to_have_count(0)
        page.wait_for_function(f"() => {_DRAWN}")
        expect(page.get_by_role("alert")).to_have_count(0)
        assert_usable()


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_plan_is_read_and_a_site_clicked_out_of_it(page, server, assert_usable, sample):
    run = server.solve(server.post(f"/samples/{sample}/networks")["id"], gap=0.5)
    page.set_viewport_size(PHONE)
    page.goto(f"/runs/{run['id']}")
    visit_tabs(page, "Views of the plan", assert_usable)

    views = [view["title"] for view in server.get(f"/runs/{run['id']}/views")]
    follow(page, "Map" if "Map" in views else "Overview")
    clicked = click_mark(page, page.locator(".map .geo path.point").last)
    choice = page.get_by_role("dialog").get_by_role("combobox")
    sites = server.get(f"/runs/{run['id']}/sites")
    expect(choice).to_have_value(unquote(clicked))
    site = next(site["site"] for site in sites if site["chosen"])
    choice.select_option(site)
    page.get_by_label("Force it out").check()
    press(page, "Solve again")
    assert next_run(page, server, run)["changes_in_words"] == [f"Close {site}"]


@pytest.mark.parametrize("sample", ["thai-pigs", "atlantic-coffee-makers"])
def test_a_network_is_edited_and_read(page, server, assert_usable, sample):
    here = f"/networks/{server.post(f'/samples/{sample}/networks')['id']}"
    page.goto(f"{here}/edit/demand")
    type_in(page, 1, "quantity", "77")
    expect(page.get_by_text("No errors.")).to_be_visible()
    press(page, "Save as a new version")
    expect(page.get_by_text("Version 2. Type in a cell")).to_be_visible()
    expect(cell(page, 1, "quantity")).to_have_text("77")
    assert server.get(f"{here}/tables/demand")["items"][0]["quantity"] == 77
    page.set_viewport_size(PHONE)
    visit_tabs(page, "Views of the network", assert_usable)


def test_the_list_of_networks_and_a_wrong_address(page, server, assert_usable):
    server.add_sample()
    page.set_viewport_size(PHONE)
    for address, shown in [("/", "to read its plans"), ("/nowhere", "nothing at this address")]:
        page.goto(address)
        expect(page.get_by_text(shown)).to_be_visible()
        assert_usable()
