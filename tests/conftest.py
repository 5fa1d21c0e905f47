import os
from contextlib import contextmanager

import pytest

from tests.servers import Missing, Postgres, Redis


@contextmanager
def _running(server):
    try:
        server.__enter__()
    except Missing as missing:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(missing))
    try:
        yield server
    finally:
        server.__exit__()


@pytest.fixture(scope="session")
def postgres():
    """A test that stops it starts it again."""
    with _running(Postgres()) as server:
        yield server


@pytest.fixture(scope="session")
def broker():
    with _running(Redis()) as server:
        yield server
