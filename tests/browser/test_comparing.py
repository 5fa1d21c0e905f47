from playwright.sync_api import expect

from tests.browser.steps import follow, press, saved, title

MORE = {"action": "multiply", "table": "demand", "column": "quantity", "value": 1.2}


def test_a_what_if_is_compared_with_its_base_and_handed_on(page, server, assert_usable):
    network = server.add_sample()
    server.solve(network, method="mip")
    made = server.post(f"/networks/{network}/what-ifs", {"name": "Boom", "changes": [MORE]})
    run = server.ended(server.post(f"/what-ifs/{made['id']}/runs", {"method": "mip"})["id"])
    page.goto(f"/runs/{run['id']}/limits")
    expect(page.get_by_role("table", name="Limits that bind")).to_contain_text("Harvest")
    assert_usable()

    follow(page, "Compare with the base")
    expect(title(page)).to_contain_text("“Boom” costs")
    expect(page.get_by_role("img", name="Where the flows differ")).to_contain_text("More")
    assert_usable()
    for button in page.get_by_role("button", name="as a picture").all():
        assert saved(page, button).startswith(b"\x89PNG")
    assert b"Boom" in saved(page, page.get_by_role("link", name="Save “Lanes that differ” as CSV"))
    assert b"Demand +20%" in saved(page, page.get_by_role("link", name="Download report"))

    press(page, "Move “Boom” earlier")
    expect(title(page)).to_contain_text("less than “Boom”")
    press(page, "Drop “Base”")
    expect(page.get_by_text("A comparison takes two runs or more")).to_be_visible()
    press(page, "Add a run")
    expect(page.get_by_role("combobox", name="Run")).to_contain_text("Base")
    assert_usable()
    press(page.get_by_role("dialog"), "Add")
    expect(title(page)).to_contain_text("less than “Boom”")
    page.set_viewport_size({"width": 420, "height": 800})
    assert_usable()
