from contextlib import closing

import pytest

from chainwright.planners import get_planner
from chainwright.settings import Settings
from chainwright.store.database import open_database
from tests.live_server import LiveServer


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with LiveServer(tmp_path_factory.mktemp("data"), max_upload_mb=1) as live:
        yield live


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


@pytest.fixture
def database(tmp_path):
    with closing(open_database(Settings(data=tmp_path, database_url=None))) as opened:
        yield opened
