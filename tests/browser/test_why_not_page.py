from playwright.sync_api import expect

from tests.browser.steps import press, title
from tests.planners.test_why_not import DEPOTS, LOOP, after


def try_remedy(page, name):
    press(page.get_by_role("listitem", name=name), "Try it")
    expect(title(page)).to_contain_text("proven best")


def test_a_remedy_leads_from_the_cause_to_a_plan(page, server, assert_usable):
    network = server.post("/networks", after(DEPOTS, "demand=125 site=South period=3").to_dict())
    page.goto(f"/runs/{server.solve(network['id'], method='mip')['id']}")
    expect(page.get_by_text("150 units of the 175 units demanded in period 3")).to_be_visible()
    assert_usable()
    try_remedy(page, "Raise the capacity of Plant 2 to 125")

    network = server.post("/networks", LOOP.to_dict())
    page.goto(f"/runs/{server.solve(network['id'], method='mip', min_npv=5000)['id']}")
    try_remedy(page, "Lower min_npv to 1,600")
