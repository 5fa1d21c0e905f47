import re
import shutil
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from chainwright.planners import get_planner
from chainwright.resources import SEED_DATA
from tests.browser.steps import fact, follow, from_menu, next_run, press, saved, title
from tests.live_server import SAMPLE

PROVEN = re.compile(r"Contract \d+ of \d+ farms\. Expected cost €?[\d,]+, proven best\.")


def expect_map(page):
    expect(page.locator(".geo .land path")).to_have_attribute("d", re.compile("^M"))
    expect(page.locator(".geo").get_by_text("Girona shop")).to_be_visible()


@pytest.fixture
def sample_files(tmp_path):
    return Path(shutil.copytree(SEED_DATA / SAMPLE, tmp_path / "sample"))


def test_a_newcomer_goes_from_a_sample_to_a_downloaded_plan(page, assert_usable, tmp_path):
    page.goto("/")
    expect(page.get_by_text("The samples are generated data.")).to_be_visible()
    assert_usable()
    page.get_by_role("button", name="Catalan tomatoes").click()
    expect_map(page)
    expect(fact(page, "Farms")).to_have_text("10")
    assert_usable()

    press(page, "Solve")
    expect(title(page)).to_have_text(PROVEN)
    expect_map(page)
    expect(page.get_by_role("button", name="Keep searching")).to_have_count(0)
    assert_usable()

    # A control redraws the same map in the same place, and the address remembers it.
    drawn = page.get_by_role("img", name="Map: Who supplies whom").element_handle()
    place = drawn.bounding_box()
    page.get_by_role("radio", name="Expected").press("ArrowRight")
    expect(fact(page, "Cost")).to_contain_text("€")
    assert drawn.bounding_box() == place
    page.reload()
    expect(page.get_by_role("radio", name="Poor")).to_be_checked()
    expect_map(page)

    picture = saved(page, page.get_by_role("button", name="Save “Who supplies whom”"))
    assert picture.startswith(b"\x89PNG")
    follow(page, "Convergence")
    expect(page.locator(".legend").get_by_text("Lower bound")).to_be_visible()
    assert_usable()

    assert from_menu(page, "Workbook").startswith(b"PK")
    report = tmp_path / "report.html"
    report.write_bytes(from_menu(page, "Report"))
    page.goto(report.as_uri())
    expect(title(page)).to_have_text(PROVEN)
    expect_map(page)


@pytest.mark.parametrize("study", get_planner("sourcing").studies, ids=lambda study: study.name)
def test_a_study_is_computed_on_request(page, server, assert_usable, study):
    page.goto(f"/runs/{server.solve(server.add_sample())['id']}")
    follow(page, study.title)
    press(page, "Compute")
    result, retry = page.locator(".blocks .card"), page.get_by_role("button", name="Try again")
    expect(page.get_by_role("button", name="Compute")).to_have_count(0)
    expect(result.or_(retry).first).to_be_visible()
    assert not retry.count(), page.get_by_role("main").inner_text()
    assert_usable()


def test_a_map_keeps_its_zoom_until_it_is_reset(page, server):
    page.goto(f"/runs/{server.solve(server.add_sample())['id']}")
    expect_map(page)
    land = page.locator(".geo .land path")
    whole = land.get_attribute("d")
    press(page, "Zoom in")
    expect(land).not_to_have_attribute("d", whole)
    zoomed = land.get_attribute("d")
    page.get_by_role("radio", name="Boom").check()
    expect(fact(page, "Cost")).to_be_visible()
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    expect(land).to_have_attribute("d", zoomed)
    press(page, "Show all sites")
    expect(land).to_have_attribute("d", whole)


def test_leaving_a_map_that_is_still_loading_breaks_nothing(page, server):
    held = []
    page.route("**/outlines/*", lambda route: held.append(route))
    with page.expect_request("**/outlines/*"):
        page.goto(f"/networks/{server.add_sample()}")
    follow(page, "Problems")
    expect(page.get_by_text("No problems found")).to_be_visible()
    held[0].continue_()
    page.unroute_all()
    follow(page, "Overview")
    expect_map(page)


def test_tables_sort_page_search_and_save(page, server, assert_usable):
    page.goto(f"/networks/{server.add_sample()}/tables/lanes")
    first = page.get_by_role("table", name="Lanes").locator("tbody td").first
    press(page, "origin")
    expect(first).to_have_text("Amposta farm")
    press(page, "Next page")
    expect(page.get_by_text("16–30 of 80")).to_be_visible()
    expect(first).to_have_text("Balaguer farm")
    assert_usable()
    page.get_by_role("searchbox").fill("olot")
    expect(page.locator("tbody tr")).to_have_count(8)
    assert saved(page, page.get_by_role("link", name="as CSV")).count(b"Olot farm") == 8
    page.get_by_role("searchbox").fill("Atlantis")
    expect(page.get_by_text("No row matches “Atlantis”.")).to_be_visible()


def test_a_refused_upload_is_explained_then_mended_and_deleted(page, sample_files, assert_usable):
    sites = sample_files / "sites.csv"
    sound = sites.read_text(encoding="utf-8")
    sites.write_text(sound.replace("Vic farm,farm", "Vic farm,fram"), encoding="utf-8")
    page.goto("/")
    page.get_by_label("Choose files").set_input_files(list(sample_files.iterdir()))
    problem = page.get_by_role("row", name="fram").get_by_role("cell")
    expect(problem).to_contain_text(["Error", "sites", "8", "kind", "fram", "Did you mean “farm”?"])
    assert_usable()

    sites.write_text(sound, encoding="utf-8")
    page.get_by_label("Choose files").set_input_files(list(sample_files.iterdir()))
    expect(title(page)).to_have_text("Catalan tomatoes")
    address = page.url
    press(page, "Delete this network")
    press(page.get_by_role("dialog"), "Delete")
    expect(title(page)).to_have_text("From a spreadsheet to a proven plan")
    page.goto(address)
    expect(page.get_by_role("heading", name="Not found")).to_be_visible()
    assert_usable()


def test_a_search_is_watched_stopped_and_taken_up_again(page, server, assert_usable):
    # The plain MIP soon has a plan for this network, but is slow to prove it.
    network = server.post("/networks", get_planner("sourcing").generate("30x70x20", 1).to_dict())
    page.goto(f"/networks/{network['id']}")
    press(page, "Advanced")
    page.get_by_role("radio", name="Plain MIP").check()
    page.get_by_label("Time limit").fill("600")
    page.get_by_label("Target gap").fill("0")
    assert_usable()
    press(page.get_by_role("dialog"), "Solve")
    expect(fact(page, "Best plan")).to_contain_text(re.compile(r"\d"))
    expect(page.locator(".legend").get_by_text("Best plan")).to_be_visible()
    assert_usable()
    press(page, "Stop")
    expect(title(page)).to_contain_text("Contract")
    expect(page.get_by_text("Stopped after")).to_be_visible()

    press(page, "Advanced")
    page.get_by_role("radio", name="Automatic").check()
    press(page.get_by_role("dialog"), "Keep searching")
    expect(title(page)).to_have_text(PROVEN)
    page.goto(f"/networks/{network['id']}/runs")
    expect(page.locator("tbody tr")).to_contain_text(["Automatic", "Plain MIP"])
    assert_usable()


def test_an_impossible_network_names_its_cause(page, server, assert_usable):
    document = {
        "settings": {"planner": "sourcing", "unit": "t"},
        "sites": [{"site": "Farm", "kind": "farm"}, {"site": "Shop", "kind": "customer"}],
        "demand": [{"quantity": 342}],
        "supply": [{"capacity": 310}],
        "lanes": [{"unit_cost": 1}],
    }
    page.goto(f"/networks/{server.post('/networks', document)['id']}")
    press(page, "Solve")
    expect(title(page)).to_have_text("No plan can meet every rule")
    expect(page.get_by_text(re.compile("310 t.*342 t")).first).to_be_visible()
    assert_usable()


def test_a_failed_what_if_says_why_and_is_tried_again_with_its_changes(page, server, assert_usable):
    network = server.post("/networks", get_planner("sourcing").generate("30x70x20", 1).to_dict())
    less = {"action": "multiply", "table": "demand", "column": "quantity", "value": 0.9}
    made = server.post(f"/networks/{network['id']}/what-ifs", {"name": "Slump", "changes": [less]})
    run = server.post(f"/what-ifs/{made['id']}/runs", {"method": "mip", "gap": 0})
    server.run_when(run["id"], lambda run: run["state"] == "running" and run["seconds"])
    for process in psutil.Process(server.process.pid).children():
        if "solving_process" in process.cmdline()[-1]:
            process.kill()
    page.goto(f"/runs/{server.ended(run['id'])['id']}")
    expect(page.get_by_role("main")).to_contain_text("The run failed")
    assert_usable()
    press(page, "Advanced")
    page.get_by_role("radio", name="Automatic").check()
    page.get_by_role("dialog").locator("[type=submit]").click()
    assert next_run(page, server, run)["changes_in_words"] == ["Demand −10%"]
