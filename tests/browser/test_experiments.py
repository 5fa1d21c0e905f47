import re

from playwright.sync_api import expect

from tests.browser.steps import follow, press, rows, title
from tests.service.test_experiments import FARMS


def open_tab(page, server):
    page.goto(f"/networks/{server.post('/networks', FARMS)['id']}/experiments")


def test_a_sweep_is_set_up_read_renamed_and_deleted(page, server, assert_usable):
    open_tab(page, server)
    press(page, "Sweep another input")
    page.get_by_label("Input", exact=True).select_option(label="Farm fixed cost")
    page.get_by_label("Only for site").select_option("Cheap")
    page.get_by_label("Vary by").select_option("absolute")
    page.get_by_label("From (€)").fill("-2000")
    page.get_by_label("To (€)").fill("8000")
    page.get_by_label("Steps").fill("3")
    press(page, "Sweep")
    expect(page.get_by_role("alert")).to_contain_text("must be at least 0")
    assert_usable()
    page.get_by_label("From (€)").fill("0")
    press(page, "Sweep")
    expect(page.get_by_role("button", name="Run again")).to_be_visible()
    expect(rows(page, "Steps").last).to_contain_text("€5,200")
    turn = rows(page, "Where the decision changes")
    expect(turn).to_contain_text(re.compile("4,000 and 8,000.*Contract Cheap.*Contract Dear <b>"))
    assert_usable()

    follow(page, "Farm fixed cost at Cheap = 8,000")
    expect(page.get_by_role("navigation", name="Views of the plan")).to_be_visible()
    follow(page, "Experiment")
    press(page, "Rename this sweep")
    page.get_by_label("Name", exact=True).fill("Price talks")
    press(page, "Rename")
    expect(title(page)).to_have_text("Price talks")
    press(page, "Delete this sweep")
    press(page, "Delete")
    expect(page.get_by_role("button", name="Sweep another input")).to_be_visible()
    expect(page.get_by_text("Price talks")).to_have_count(0)


def test_a_tornado_is_one_click_and_a_race_a_choice_of_methods(page, server, assert_usable):
    open_tab(page, server)
    page.get_by_role("button", name="Which inputs matter most").click()
    expect(page.get_by_text(re.compile("^Demand matters most"))).to_be_visible()
    expect(rows(page, "Swings")).to_have_count(4)
    assert_usable()

    follow(page, "Sweeps and races")
    expect(rows(page, "Experiments")).to_contain_text("Tornado of 4 inputs at ±10%")
    assert_usable()
    press(page, "Choose methods and limits")
    page.get_by_role("checkbox", name="Lagrangian").uncheck()
    press(page, "Race")
    expect(page.get_by_role("button", name="Run again")).to_be_visible()
    expect(rows(page, "Methods")).to_contain_text(["Automatic", "HiGHS", "SCIP"])
    expect(page.get_by_role("img", name="Chart: Convergence")).to_contain_text("Plain MIP, SCIP")
    assert_usable()
