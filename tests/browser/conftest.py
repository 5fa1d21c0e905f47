"""A real Chromium, driving the built dashboard on a real server."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from chainwright.resources import DASHBOARD
from tests.live_server import LiveServer

_AXE = Path(__file__).parents[2] / "frontend/node_modules/axe-core/axe.min.js"
# The headless shell is the same engine without the window, and a quarter quicker.
_BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)
_MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# A button caught between two colours would fail on contrast.
_END_TRANSITIONS = "document.getAnimations().forEach(a => a.transitionProperty && a.finish())"
# In seconds: long enough for a first solve to compile its kernels.
_PATIENCE_MS = int(os.environ.get("CHAINWRIGHT_TEST_PATIENCE", 90)) * 1000


def _find_browser():
    chosen = os.environ.get("CHAINWRIGHT_TEST_BROWSER")
    found = filter(None, map(shutil.which, [chosen] if chosen else [*_BROWSERS, _MAC_CHROME]))
    return next(found, None) or pytest.fail(
        "The browser tests need Chromium or Chrome. Install one (on Debian: apt install chromium), "
        "or set CHAINWRIGHT_TEST_BROWSER to its path.",
        pytrace=False,
    )


# Not for the session: while Playwright is open, no other test could start an event loop.
@pytest.fixture(scope="module")
def browser():
    if not (DASHBOARD / "index.html").is_file():
        pytest.fail("The dashboard is not built. Run `make dashboard`.", pytrace=False)
    path = _find_browser()
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET)


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    with LiveServer(tmp_path_factory.mktemp("data")) as running:
        yield running


@pytest.fixture
def server(shared_server):
    """An empty server. Emptying one is far quicker than starting one, and its solvers."""
    yield shared_server
    for path, key, query in [
        ("/networks", "id", {}),
        ("/networks", "id", {"archived": True}),
        ("/mappings", "shape", {}),
    ]:
        for item in shared_server.get(path, **query)["items"]:
            shared_server.api.delete(f"{path}/{item[key]}").raise_for_status()


@pytest.fixture
def page(browser, server):
    """A laptop's window. The test fails if a script does, or if anything asks the internet."""
    size = {"width": 1440, "height": 900}
    context = browser.new_context(base_url=server.url, viewport=size, reduced_motion="reduce")
    context.set_default_timeout(_PATIENCE_MS)
    page, faults = context.new_page(), []

    def on_request(request):
        if request.url.startswith("http") and not request.url.startswith(server.url):
            faults.append(f"A request for {request.url}")

    def on_console(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    context.on("request", on_request)
    page.on("pageerror", faults.append)
    page.on("console", on_console)
    yield page
    context.close()
    assert not faults


@pytest.fixture
def assert_usable(page):
    """Checks the screen as it stands: no serious axe finding, and nothing wider than the window."""

    def check():
        expect(page.get_by_role("status", name="Loading")).to_have_count(0)
        expect(page.locator("[aria-busy=true]")).to_have_count(0)
        if not page.evaluate("'axe' in window"):
            page.evaluate(_AXE.read_text(encoding="utf-8"))
        page.evaluate(_END_TRANSITIONS)
        findings = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        serious = [f for f in findings if f["impact"] in ("serious", "critical")]
        assert [(f["id"], f["nodes"][0]["html"]) for f in serious] == [], page.url
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url

    return check
