"""The dashboard of a server whose runs go to workers."""

import pytest
from playwright.sync_api import expect

from tests.live_server import LiveServer, LiveWorker


@pytest.fixture
def settings(postgres, broker):
    return {"database_url": postgres.new_database(), "broker_url": broker.new_database()}


@pytest.fixture
def server(tmp_path, settings):
    with LiveServer(tmp_path, **settings) as running:
        yield running


def test_the_dashboard_warns_until_a_worker_comes(page, server, settings, assert_usable):
    page.goto(f"/runs/{server.start_run(server.add_sample(), method='mip')}")
    notice = page.get_by_role("status").filter(has_text="No worker is running")
    expect(notice).to_contain_text("1 run will start")
    assert_usable()
    with LiveWorker(**settings):
        expect(notice).to_have_count(0)
