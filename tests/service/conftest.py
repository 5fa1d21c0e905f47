from contextlib import ExitStack, closing

import pytest

from chainwright.planners import get_planner
from chainwright.settings import Settings
from chainwright.store.database import open_database
from tests.live_server import LiveServer, LiveWorker


@pytest.fixture(scope="session", params=["laptop", "team"])
def server(request, tmp_path_factory):
    """On SQLite with the local runner, or on PostgreSQL with Redis and a Celery worker."""
    with ExitStack() as running:
        shared = {}
        if request.param == "team":
            shared["database_url"] = request.getfixturevalue("postgres").new_database()
            shared["broker_url"] = request.getfixturevalue("broker").new_database()
            running.enter_context(LiveWorker(slots=2, **shared))
        data = tmp_path_factory.mktemp("data")
        yield running.enter_context(LiveServer(data, max_upload_mb=1, **shared))


@pytest.fixture(scope="session")
def solved(server):
    """A run of the sample that has ended."""
    return server.solve(server.add_sample(), method="mip")


@pytest.fixture
def sample(server, solved):
    """The sample as JSON, to change at will."""
    return server.get(f"/networks/{solved['network_id']}/export", format="json")


@pytest.fixture(scope="session")
def hard_network():
    """The plain MIP finds a plan for it at once, and is long about the proof."""
    return get_planner("sourcing").generate("30x70x20", 1).to_dict()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """Of an empty database."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'chainwright.db'}"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def database(database_url):
    with closing(open_database(Settings(database_url=database_url))) as opened:
        yield opened
