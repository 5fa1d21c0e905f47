import re

from playwright.sync_api import expect

from tests.browser.steps import PHONE, follow, next_run, press, rows, saved_rows, title
from tests.planners.test_why_not import LOOP
from tests.planning import CLOSED_LOOP, ROUGH_FRONT, endless_jobs, reference


def open_network(page, server, network):
    page.goto(f"/networks/{server.post('/networks', network.to_dict())['id']}")


def test_a_front_is_drawn_narrowed_compared_and_opened(page, server, assert_usable):
    open_network(page, server, reference(CLOSED_LOOP))
    press(page, "Draw the front")
    page.get_by_label("Minimum net present value").fill("-1000000000000")
    page.get_by_role("dialog").get_by_text("Advanced").click()
    page.get_by_label("Target gap").fill("50")
    page.get_by_role("spinbutton", name="Grid").fill("100")
    assert_usable()
    press(page, "Draw")
    plans = page.get_by_role("table", name="Plans").locator("tbody tr")
    expect(plans.nth(2)).to_be_visible()
    press(page, "Stop")
    expect(title(page)).to_contain_text("none of which another beats")
    expect(page.get_by_text(re.compile(r"less net present value.* buys? "))).to_be_visible()
    assert_usable()

    page.get_by_role("slider", name="Net present value").press("End")
    expect(page).to_have_url(re.compile("min_npv="))
    page.reload()
    expect(page.get_by_text(re.compile(r"^\d+ of \d+ plans$"))).to_be_visible()
    press(page, "Clear limits")
    follow(page, "In 3D")
    expect(
        page.locator(".gl-container canvas").or_(page.get_by_text("WebGL is off"))
    ).to_be_visible()

    assert_usable()

    follow(page, "Parallel coordinates")
    assert_usable()
    mark = page.get_by_role("img", name="Parallel coordinates").locator(".scatterlayer .point").last
    mark.click(force=True)
    expect(page.get_by_role("navigation", name="Views of the plan")).to_be_visible()
    follow(page, "Front")
    npv = plans.first.locator("td").nth(1).inner_text()
    page.get_by_role("button", name="Plan 1", exact=True).press("Enter")
    expect(page.get_by_role("navigation", name="Views of the plan")).to_be_visible()
    expect(page.get_by_role("main")).to_contain_text(npv)


def test_an_unbounded_aim_is_explained_and_can_be_changed(page, server, assert_usable):
    open_network(page, server, endless_jobs())
    press(page, "Objective and limits")
    page.get_by_label("Optimise").select_option("social")
    page.get_by_label("Target gap").fill("50")
    press(page.get_by_role("dialog"), "Solve")
    expect(title(page)).to_have_text("This aim needs a limit")
    assert_usable()
    press(page, "Change the limits")
    assert_usable()
    page.get_by_label("Optimise").select_option("environment")
    press(page, "Solve")
    expect(title(page)).to_contain_text("Environmental impact")


def test_the_front_of_a_what_if_is_saved_and_keeps_its_changes(page, server, assert_usable):
    network = server.post("/networks", LOOP.to_dict())["id"]
    dearer = {"action": "multiply", "table": "products", "column": "price", "value": 2}
    made = server.post(f"/networks/{network}/what-ifs", {"name": "Dear", "changes": [dearer]})
    asked = {"kind": "pareto", "min_npv": 0, **ROUGH_FRONT}
    front = server.ended(server.post(f"/what-ifs/{made['id']}/runs", asked)["id"])
    page.set_viewport_size(PHONE)
    page.goto(f"/runs/{front['id']}")
    expect(rows(page, "Plans")).to_have_count(front["front"]["plans"])
    assert_usable()
    plans = saved_rows(page, "Plans")
    assert len(plans) == front["front"]["plans"]
    expect(rows(page, "Plans").first).to_contain_text(
        f"{float(plans[0]['Net present value']):,.0f}"
    )

    press(page, "Draw again")
    press(page, "Draw")
    assert next_run(page, server, front)["changes"] == front["changes"] != []
