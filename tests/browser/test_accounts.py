"""Logging in, what each role is offered, and the account and admin pages."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from chainwright.planners import get_planner
from chainwright.settings import Settings
from chainwright.store import accounts, credentials
from chainwright.store.database import open_database
from tests.browser.steps import follow, press, title
from tests.live_server import LiveServer
from tests.planners.test_why_not import LOOP
from tests.planning import ROUGH_FRONT
from tests.service.test_experiments import FARMS, SWEEP, ended, start

PASSWORD = "plough barley lantern"
CHANGING = re.compile(
    "Solve|Rename|Delete|Copy|Archive|Advanced|What if|what-if|baseline|Keep|Force|Compute|Restore"
    "|Try it|Draw|Run again|Sweep|Duplicate|Edit|Roll"
)


@pytest.fixture
def server(request, tmp_path):
    with LiveServer(tmp_path / "data", **getattr(request, "param", {})) as running:
        yield running


@pytest.fixture
def database(server, tmp_path):
    with closing(open_database(Settings(data=tmp_path / "data", database_url=None))) as opened:
        yield opened


def log_in(page, name, password=PASSWORD):
    page.get_by_label("Name", exact=True).fill(name)
    page.get_by_label("Password", exact=True).fill(password)
    press(page, "Log in")


def test_an_admin_turns_accounts_on_and_looks_after_them(page, server, database, assert_usable):
    server.add_sample()
    page.goto("/admin")
    expect(page.get_by_text("chainwright users add NAME")).to_be_visible()
    assert_usable()

    accounts.add(database, "root", PASSWORD)
    page.reload()
    log_in(page, "root", "a wrong guess")
    expect(page.get_by_role("alert")).to_contain_text("wrong")
    assert_usable()
    log_in(page, "root")
    press(page, "Add an account")
    page.get_by_label("Name", exact=True).fill("buyer")
    for label in ("New password", "New password once more"):
        page.get_by_label(label, exact=True).fill(PASSWORD)
    assert_usable()
    press(page, "Add")
    expect(page.get_by_role("row", name="buyer")).to_contain_text("Planner")
    assert_usable()
    press(page, "Disable root")
    press(page, "Disable")
    expect(page.get_by_role("alert")).to_contain_text("last admin")
    press(page, "Cancel")

    follow(page, "Uploads")
    expect(page.get_by_role("table", name="Stored networks")).to_contain_text("kB")
    assert_usable()
    page.get_by_role("button", name="Delete").click()
    press(page, "Delete")
    expect(page.get_by_text("No network is stored.")).to_be_visible()
    follow(page, "Log")
    page.get_by_role("searchbox").fill("root")
    expect(page.get_by_role("row")).to_have_count(5)
    assert_usable()

    page.get_by_role("link", name="Account of root").click()
    press(page, "New token")
    page.get_by_label("What is it for?").fill("Nightly")
    press(page, "Make the token")
    server.api.headers["Authorization"] = f"Bearer {page.get_by_label('Copy the').input_value()}"
    assert server.get("/account")["name"] == "root"
    assert_usable()
    press(page, "Log out")
    expect(title(page)).to_have_text("Log in")


@pytest.mark.parametrize("server", [{"host": "0.0.0.0"}], indirect=True)
def test_a_shared_server_from_first_account_to_queue(page, server, database, assert_usable):
    page.goto("/admin/queue")
    expect(page.get_by_text("This server needs its first account")).to_be_visible()
    assert_usable()
    accounts.add(database, "root", PASSWORD)
    press(page, "Go on")
    log_in(page, "root")
    expect(page.get_by_text("Nothing is running or waiting.")).to_be_visible()

    server.api.headers["Authorization"] = f"Bearer {credentials.add_token(database, 'root', '')[1]}"
    hard = server.post("/networks", get_planner("sourcing").generate("30x70x20", 1).to_dict())
    server.start_run(hard["id"], method="mip")
    expect(page.get_by_role("table", name="Runs under way")).to_contain_text("root")
    assert_usable()
    press(page, "Stop")
    expect(page.get_by_text("Nothing is running or waiting.")).to_be_visible()

    page.goto("/account")
    press(page, "Change password")
    page.get_by_label("Current password").fill(PASSWORD)
    for label in ("New password", "New password once more"):
        page.get_by_label(label, exact=True).fill("harrow clover window")
    assert_usable()
    press(page, "Change")
    expect(page.get_by_text("Your password is changed")).to_be_visible()
    expect(page.get_by_text("This browser")).to_be_visible()


def test_edits_outlast_a_login_and_a_viewer_only_reads(page, server, database, assert_usable):
    here = f"/networks/{server.add_sample()}"
    accounts.add(database, "root", PASSWORD)
    accounts.add(database, "reader", PASSWORD, "viewer")
    page.goto(f"{here}/edit/demand")
    log_in(page, "root")
    page.locator("#cell-1-quantity").click()
    page.keyboard.type("77")
    page.keyboard.press("Enter")
    expect(page.get_by_text("No errors.")).to_be_visible()
    accounts.set_password(database, "root", PASSWORD)
    press(page, "Save as a new version")
    expect(page.get_by_role("dialog", name="Your login has ended")).to_be_visible()
    assert_usable()
    log_in(page, "root")
    expect(page.get_by_text("Version 2. Type in a cell")).to_be_visible()
    expect(page.locator("#cell-1-quantity")).to_have_text("77")

    server.api.headers["Authorization"] = f"Bearer {credentials.add_token(database, 'root', '')[1]}"
    run = server.solve(here.rpartition("/")[2], method="mip")
    farms, loop = (server.post("/networks", made)["id"] for made in (FARMS, LOOP.to_dict()))
    less = {"action": "multiply", "table": "demand", "column": "quantity", "value": 0.5}
    server.post(f"/networks/{farms}/what-ifs", {"name": "Slump", "changes": [less]})
    sweep = start(server, farms, SWEEP)
    ended(server, sweep)
    front = server.solve(loop, kind="pareto", min_npv=0, **ROUGH_FRONT)
    impossible = server.solve(loop, method="mip", min_npv=5000)
    press(page, "Log out")
    log_in(page, "reader")
    expect(title(page)).to_have_text("Networks")
    for address, shown in [
        ("/", "to read its plans"),
        (f"{here}/history/1", "Changes from version 1 to 2"),
        (f"{here}/what-ifs", "No what-ifs yet"),
        (f"{here}/experiments", "No sweeps or races yet"),
        (f"/runs/{run['id']}/uncertainty", "when a planner asks"),
        (f"/runs/{run['id']}", "By root"),
        (f"/networks/{farms}/what-ifs", "Slump"),
        (sweep, "Where the decision changes"),
        (f"/runs/{impossible['id']}", "Lower min_npv"),
        (f"/runs/{front['id']}", "How good the front is"),
    ]:
        page.goto(address)
        expect(page.get_by_text(shown).first).to_be_visible()
        expect(page.get_by_role("status", name="Loading")).to_have_count(0)
        expect(page.get_by_role("button", name=CHANGING)).to_have_count(0)
        expect(page.get_by_role("link", name=re.compile("^(Admin|Edit|Update)$"))).to_have_count(0)
    press(page, "Plan 1")
    expect(page.get_by_role("navigation", name="Views of the plan")).to_be_visible()
