import pytest

from chainwright.engine.checking import check
from chainwright.engine.solving import solve
from chainwright.network.tables import Network
from chainwright.planners.options import Options

AWKWARD_NAME = "<b>Hill</b> & %{x}</script>"


@pytest.fixture(scope="session")
def awkward_name():
    return AWKWARD_NAME


@pytest.fixture(scope="session")
def checked():
    """Two shops, and two farms of which only the cheap one is worth contracting."""

    def site(name, kind, latitude, longitude, **more):
        return {"site": name, "kind": kind, "latitude": latitude, "longitude": longitude, **more}

    network = Network.from_rows(
        {"planner": "sourcing", "name": "Valley", "currency": "EUR", "unit": "kg"},
        sites=[
            site(AWKWARD_NAME, "farm", 41.8, 0.8, fixed_cost=1000.0),
            site("Dear farm", "farm", 41.3, 1.7, fixed_cost=9000.0),
            site("East shop", "customer", 42.0, 2.8),
            site("West shop", "customer", 41.6, 0.6),
        ],
        scenarios=[
            {"scenario": "Poor", "probability": 0.25},
            {"scenario": "Boom", "probability": 0.75},
        ],
        demand=[{"scenario": "Poor", "quantity": 100.0}, {"scenario": "Boom", "quantity": 300.0}],
        supply=[{"capacity": 1000.0}],
        lanes=[{"unit_cost": 2.0}],
    )
    return check(network)


@pytest.fixture(scope="session")
def plan(checked):
    return solve(checked, Options(method="mip", threads=1))
