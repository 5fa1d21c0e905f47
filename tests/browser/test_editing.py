"""The grid editor, the history, and keeping networks and runs in order."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import cell, follow, press, title, type_in

SAVE = "Save as a new version"


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def stored(server, here, number, table):
    return server.get(f"{here}/versions/{number}/tables/{table}")["columns"]


@pytest.fixture
def here(page, server):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    return f"/networks/{server.add_sample()}"


def test_type_paste_undo_save_and_restore(page, server, here, assert_usable):
    before = stored(server, here, 1, "demand")
    page.goto(f"{here}/edit/demand")
    type_in(page, 1, "quantity", "lots")
    expect(cell(page, 1, "quantity")).to_have_attribute("aria-invalid", "true")
    press(page, "Demand, row 1, quantity")
    expect(page.locator(".cell-note")).to_contain_text("“lots” is not a number.")
    assert_usable()
    page.keyboard.press("ControlOrMeta+z")
    expect(cell(page, 1, "quantity")).to_have_text(f"{before['quantity'][0]:g}")
    page.keyboard.press("ControlOrMeta+y")
    expect(cell(page, 1, "quantity")).to_have_text("lots")
    paste(page, "12,5\r\n1.013,5\r\n")
    expect(cell(page, 2, "quantity")).to_have_text("1013.5")
    page.keyboard.press("Shift+ArrowDown")
    page.keyboard.press("ControlOrMeta+c")
    assert page.evaluate("navigator.clipboard.readText()").split() == ["12.5", "1013.5"]
    cell(page, 2, "quantity").click()
    press(page, "Delete the selected rows")
    expect(cell(page, 2, "quantity")).to_have_count(0)

    page.get_by_role("link", name=re.compile("^Sites")).click()
    type_in(page, 1, "status", "c")
    expect(cell(page, 1, "status")).to_have_text("candidate")
    press(page, "Add a row")
    expect(page.get_by_role("grid")).to_be_focused()
    paste(page, 'Site\tArea\tKind\n"<b>Farm ""A""</b>"\t1,5\tfarm\nFarm B\t2\tFarm\n')
    expect(page.get_by_role("gridcell", name='<b>Farm "A"</b>')).to_be_visible()
    follow(page, "Settings")
    type_in(page, 6, "value", "90%")
    expect(cell(page, 6, "value")).to_have_text("0.9")

    follow(page, "Runs")
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => location.reload())")
    asked.value.dismiss()
    follow(page, "Go back to them")
    page.get_by_label("Note on this version").fill("Two more farms")
    press(page, SAVE)
    expect(page.get_by_text("Version 2: Two more farms")).to_be_visible()
    assert stored(server, here, 2, "demand")["quantity"] == [12.5, *before["quantity"][2:]]
    assert stored(server, here, 2, "sites")["site"][-2:] == ['<b>Farm "A"</b>', "Farm B"]
    assert stored(server, here, 2, "settings")["max_share"] == [0.9]

    follow(page, "History")
    expect(page.get_by_role("table", name="Changes to sites")).to_contain_text("Farm B")
    assert_usable()
    follow(page, "Version 1")
    press(page, "Restore version 1")
    press(page.get_by_role("dialog"), "Restore")
    expect(page.get_by_text("Version 3: Restored version 1")).to_be_visible()
    assert stored(server, here, 3, "demand") == before


def test_whoever_saves_second_loses_nothing(page, server, here, assert_usable):
    def rival(based_on, **table):
        server.post(f"{here}/versions", {"based_on": based_on, "tables": {"demand": table}})

    page.goto(f"{here}/edit/demand")
    type_in(page, 2, "quantity", "22")
    rival(1, removed=[1])
    press(page, SAVE)
    press(page, "Save on top of version 2")
    expect(cell(page, 1, "quantity")).to_have_text("22")

    type_in(page, 1, "quantity", "11")
    type_in(page, 2, "quantity", "12")
    rival(3, rows={2: {"quantity": 2}, 3: {"quantity": 3}})
    press(page, SAVE)
    expect(page.get_by_role("alert")).to_contain_text("You both changed 1 row")
    assert_usable()
    press(page, "Keep theirs and save")
    expect(page.get_by_text("Version 5: Edited demand")).to_be_visible()
    assert stored(server, here, 5, "demand")["quantity"][:3] == [11, 2, 3]


def test_the_keyboard_moves_through_the_grid_and_out_of_it(page, here):
    page.goto(f"{here}/edit/demand")
    grid = page.get_by_role("grid")
    cell(page, 1, "quantity").click()
    for key in ("7", "ArrowDown", "8", "Escape", "ArrowDown", "9", "Shift+Tab"):
        page.keyboard.press(key)
    expect(page.locator(".tabulator [data-mark=edited]")).to_have_text(["7", "9"])
    expect(grid).to_have_attribute("aria-activedescendant", re.compile("cell-3-(?!quantity)"))
    page.keyboard.press("ControlOrMeta+ArrowLeft")
    page.keyboard.press("Shift+Tab")
    expect(page.get_by_role("button", name="Delete the selected rows")).to_be_focused()


def test_rename_solve_the_latest_compare_copy_and_archive(page, server, here, assert_usable):
    def name(action, noun, text):
        press(page, f"{action} this {noun}")
        page.get_by_role("dialog").get_by_label("Name").fill(text)
        press(page.get_by_role("dialog"), action)
        expect(page.get_by_role("dialog")).to_have_count(0)

    run = server.solve(here.rpartition("/")[2], method="mip", seed=5)
    server.post(f"{here}/versions", {"based_on": 1, "settings": {"max_share": 0.9}})
    page.goto(f"/runs/{run['id']}")
    name("Rename", "run", "<i>Budget</i>")
    expect(page.get_by_text("<i>Budget</i>")).to_be_visible()
    assert_usable()
    press(page, "Solve the latest")
    expect(page.get_by_role("link", name="Version 2")).to_be_visible()
    newer = server.ended(page.url.rpartition("/")[2])
    assert newer["options"] == run["options"]

    page.goto(f"{here}/runs")
    for position in (1, 0):
        page.get_by_role("table").get_by_role("checkbox").nth(position).check()
    assert_usable()
    press(page, "Compare")
    expect(page).to_have_url(f"/compare?runs={run['id']},{newer['id']}")

    page.goto(here)
    name("Copy", "network", "Spare 100%")
    expect(title(page)).to_have_text("Spare 100%")
    press(page, "Archive this network")
    expect(page.get_by_text("Archived")).to_be_visible()
    follow(page, "Networks")
    page.get_by_label("Search networks").fill("100%")
    expect(page.get_by_text("Nothing matches “100%”.")).to_be_visible()
    page.get_by_label("Show the archive").check()
    follow(page, "Spare 100%")
    press(page, "Restore this network")
    expect(page.get_by_text("Archived")).to_have_count(0)
