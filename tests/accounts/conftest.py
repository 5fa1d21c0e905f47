import secrets
from contextlib import closing

import httpx
import pytest
from sqlalchemy import delete

from chainwright.settings import Settings
from chainwright.store import accounts, credentials, passwords
from chainwright.store.account_models import Attempt, User
from chainwright.store.database import open_database
from tests.live_server import LiveServer

PASSWORD = "plough barley lantern"


class Team:
    """A server with accounts, and the database behind it."""

    password = PASSWORD

    def __init__(self, server, database):
        self.server, self.database = server, database
        self._hash = passwords.hashed(PASSWORD, "anybody")  # once, as hashing is slow on purpose

    def add(self, role):
        name = f"{role}-{secrets.token_hex(4)}"
        with self.database.transaction() as session:
            session.add(User(name=name, role=role, password_hash=self._hash))
        return name

    def client(self, **headers):
        fresh = httpx.Limits(max_keepalive_connections=0)
        url = self.server.api.base_url
        return httpx.Client(
            base_url=url, headers=headers, trust_env=False, timeout=60, limits=fresh
        )

    def script(self, name):
        _, secret = credentials.add_token(self.database, name, "A test")
        return self.client(Authorization=f"Bearer {secret}")

    def browser(self, name=None, address="192.0.2.1"):
        client = self.client(Origin=self.server.url, **{"X-Forwarded-For": address})
        if name:
            assert self.log_in(client, name).status_code == 200
        return client

    @staticmethod
    def log_in(client, name, password=PASSWORD):
        return client.post("/login", json={"name": name, "password": password})


def _settings(request, folder):
    on_postgres = request.param == "postgresql"
    url = request.getfixturevalue("postgres").new_database() if on_postgres else ""
    return {"data": folder, "database_url": url}


@pytest.fixture(params=["sqlite", "postgresql"])
def empty(request, tmp_path):
    """The settings of a database without accounts."""
    return _settings(request, tmp_path)


@pytest.fixture
def database(empty):
    with closing(open_database(Settings(**empty))) as opened:
        yield opened


@pytest.fixture(scope="session", params=["sqlite", "postgresql"])
def _team(request, tmp_path_factory):
    settings = _settings(request, tmp_path_factory.mktemp("team"))
    with (
        LiveServer(**settings, trusted_proxies="127.0.0.1", log_level="error") as server,
        closing(open_database(Settings(**settings))) as database,
    ):
        accounts.add(database, "first", PASSWORD)
        yield Team(server, database)


@pytest.fixture
def team(_team):
    with _team.database.transaction() as session:
        session.execute(delete(Attempt))
    return _team
