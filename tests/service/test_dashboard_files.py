import asyncio

import httpx
import pytest

from chainwright.api.app import create_app


@pytest.fixture
def get(tmp_path):
    app = create_app(dashboard=tmp_path / "dist")

    async def ask(path, headers):
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app)) as client:
            return await client.get(f"http://localhost{path}", headers=headers)

    return lambda path, **headers: asyncio.run(ask(path, headers))


def test_each_view_has_its_url_and_only_assets_are_cached_for_good(get, tmp_path):
    (tmp_path / "dist/assets").mkdir(parents=True)
    (tmp_path / "dist/index.html").write_text("<title>Page</title>")
    (tmp_path / "dist/assets/app-1a2b.js").write_text("export {}")
    (tmp_path / "private.txt").write_text("Not for serving")
    for path in ("/", "/runs/1a2b/overview", "/docs", "/%2e%2e/private.txt"):
        page = get(path)
        assert (page.text, page.headers["cache-control"]) == ("<title>Page</title>", "no-cache")
    assert "immutable" in get("/assets/app-1a2b.js").headers["cache-control"]
    assert get("/assets/missing.js").status_code == 404


def test_a_dashboard_that_is_not_built_says_so(get):
    assert "not built" in get("/").json()["detail"]


def test_plotly_is_served_compressed_and_only_once(get):
    script = get("/vendor/plotly.min.js")
    assert "plotly.js" in script.text[:200]
    assert script.headers["content-encoding"] == "gzip"
    again = get("/vendor/plotly.min.js", **{"If-None-Match": script.headers["etag"]})
    assert again.status_code == 304
