from playwright.sync_api import expect

from tests.browser.steps import fact, follow, press, title
from tests.planning import generated


def open_plan(page, server, network):
    page.goto(f"/runs/{server.solve(network['id'], gap=0.5)['id']}")


def test_a_plan_is_read_and_rolled_into_next_week(page, server, assert_usable):
    open_plan(page, server, server.post("/samples/thai-pigs/networks"))
    expect(page.get_by_role("img", name="Farms by week")).to_contain_text("Clean-out")
    assert_usable()
    for tab, chart in [("Mill", "Set-ups"), ("Map", "Feed out"), ("Costs", "Cost by week")]:
        follow(page, tab)
        expect(page.get_by_role("img", name=chart).locator(".main-svg").first).to_be_visible()

    press(page, "Roll forward")
    demand = page.get_by_label("Demand in 2027-06-21, in head")
    expect(demand).to_be_focused()
    expect(demand).to_have_value("400")
    assert_usable()
    demand.fill("345")
    press(page, "Make the network")
    expect(title(page)).to_have_text("Thai pigs (from 2027-03-08)")
    expect(fact(page, "Weeks")).to_contain_text("2027-03-08 to 2027-06-21")
    follow(page, "Tables")
    page.get_by_role("link", name="Demand").click()
    expect(page.get_by_role("columnheader", name="quantity (head)")).to_be_visible()
    press(page, "Next page")
    expect(page.get_by_role("row", name="2027-06-21")).to_contain_text("345")


def test_the_orders_of_a_week_print_whole_and_without_controls(page, server, assert_usable):
    open_plan(page, server, server.post("/networks", generated("livestock", "60F-8P").to_dict()))
    follow(page, "This week's orders")
    page.get_by_role("slider", name="Week").fill("3")
    expect(fact(page, "Orders for")).to_contain_text("Week 4")
    assert_usable()
    page.evaluate("addEventListener('beforeprint', () => (document.title = 'Printing'))")
    press(page, "Print")
    expect(page).to_have_title("Printing")
    page.emulate_media(media="print")
    expect(page.get_by_role("slider")).to_be_hidden()
    expect(page.get_by_role("table", name="Feed to deliver").locator("tbody tr")).to_have_count(60)
