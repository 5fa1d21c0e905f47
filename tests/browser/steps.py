"""What a user does on any page, and reads from it."""

import csv
import io

from tests.live_server import wait_for

PHONE = {"width": 420, "height": 800}


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name, exact=True).click()


def title(page):
    return page.get_by_role("heading", level=1)


def fact(page, label):
    return page.locator(".facts > div", has=page.get_by_text(label, exact=True)).locator("dd")


def card(page, name):
    return page.get_by_role("region", name=name, exact=True)


def rows(page, table):
    return page.get_by_role("table", name=table, exact=True).locator("tbody tr")


def choose(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_label("Choose files").set_input_files(file)


def saved(page, control):
    with page.expect_download() as download:
        control.click()
    return download.value.path().read_bytes()


def saved_rows(page, table):
    content = saved(page, page.get_by_label(f"Save “{table}” as CSV"))
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def from_menu(page, name):
    page.get_by_text("Download", exact=True).click()
    return saved(page, page.get_by_role("link", name=name))


def next_run(page, server, before):
    """The run to which the page goes from the run `before`, once it has ended."""
    page.wait_for_url(lambda url: "/runs/" in url and before["id"] not in url)
    return server.ended(page.url.rpartition("/")[2])


def click_mark(page, mark):
    """Plotly takes a click only on a mark that it has seen the pointer over. Returns its id."""

    def pointing():
        page.mouse.move(0, 0)
        mark.hover(force=True)
        page.wait_for_timeout(100)
        return page.locator("[data-mark]").count()

    wait_for(pointing, 30)
    name = page.locator("[data-mark]").get_attribute("data-mark")
    page.mouse.down()
    page.mouse.up()
    return name


def cell(page, row, column):
    return page.locator(f"#cell-{row}-{column}")


def type_in(page, row, column, text):
    cell(page, row, column).click()
    page.keyboard.type(text)
    page.keyboard.press("Enter")
