"""Servers without accounts, the commands that add them, and the admin who must remain."""

import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier

import pytest

from chainwright.api.server import serve
from chainwright.cli.process import run
from chainwright.store import accounts, credentials, deeds
from chainwright.store.account_models import Token
from tests.live_server import LiveServer

PASSWORD = "plough barley lantern"
ADMIN = {"name": "root", "password": PASSWORD}


@pytest.fixture
def users(empty, monkeypatch, capsys):
    monkeypatch.setenv("CHAINWRIGHT_DATABASE_URL", empty["database_url"])

    def command(line, password=PASSWORD):
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{password}\n"))
        status = run(["users", *line.split(), "--data", str(empty["data"])])
        return status, "".join(capsys.readouterr())

    return command


def test_a_laptop_has_no_login_until_it_has_an_account(empty, users):
    with LiveServer(**empty) as server:
        assert server.get("/account") == {"name": None, "role": "admin"}
        assert server.get("/admin/users")["total"] == 0
        assert server.api.post("/admin/users", json=ADMIN).status_code == 409
        users("add root --password-stdin")
        assert server.api.get("/networks").status_code == 401


def test_any_other_address_waits_for_its_first_account(empty, users):
    with LiveServer(**empty, host="0.0.0.0") as server:
        for refusal in (server.api.get("/networks"), server.api.post("/login", json=ADMIN)):
            assert refusal.status_code == 403
            assert "chainwright users add" in refusal.json()["detail"]
        users("add root --password-stdin")
        assert server.post("/login", ADMIN)["role"] == "admin"
        assert server.api.get("/networks", headers={"Host": "plans.example"}).status_code == 200


@pytest.mark.parametrize("empty", ["sqlite"], indirect=True)
def test_behind_an_https_proxy_even_loopback_needs_accounts(empty, users):
    with LiveServer(**empty, public_url="https://Plans.example:443/") as server:
        assert server.api.get("/networks").status_code == 403
        users("add root --password-stdin")

        def log_in(origin):
            headers = {"Origin": origin, "X-Forwarded-For": "192.0.2.9"}
            return server.api.post("/login", json=ADMIN, headers=headers)

        assert log_in("http://plans.example").status_code == 403
        answer = log_in("https://plans.example")
        assert ["; Secure" in c for c in answer.headers.get_list("set-cookie")] == [True] * 2
        assert "strict-transport-security" in answer.headers
        cookie = {"Cookie": answer.headers.get_list("set-cookie")[0].partition(";")[0]}
        (login,) = server.api.get("/account/logins", headers=cookie).json()
        assert login["address"] == "127.0.0.1"  # as this proxy is not trusted


@pytest.mark.parametrize("url", ["plans.example", "https://plans.example/app", "https://a:port"])
def test_a_public_url_that_cannot_work_is_explained(url, tmp_path, monkeypatch):
    monkeypatch.setenv("CHAINWRIGHT_PUBLIC_URL", url)
    with pytest.raises(ValueError, match="CHAINWRIGHT_PUBLIC_URL"):
        serve(port=0, data=tmp_path)


def test_the_commands(users, database):
    for line, password, succeeds, words in [
        ("list", "", True, "no accounts"),
        ("add root", "", False, "--password-stdin"),
        ("add root --password-stdin", "short", False, "12 to 256"),
        ("add root --password-stdin", "rootrootroot1", False, "too easy"),
        ("add a/b --password-stdin", PASSWORD, False, "A name has"),
        ("add root --role viewer --password-stdin", PASSWORD, False, "must be an admin"),
        ("add Root --password-stdin", PASSWORD, True, "root (admin)"),
        ("add root --password-stdin", PASSWORD, False, "already"),
        ("add second --password-stdin", PASSWORD, True, "second (planner)"),
        ("disable root", "", False, "last admin"),
        ("set-role root viewer", "", False, "last admin"),
        ("set-role second chief", "", False, "viewer"),
        ("set-role nobody admin", "", False, "no account"),
        ("disable second", "", True, "second (planner, disabled)"),
        ("token second", "", False, "disabled"),
        ("enable second", "", True, "second (planner)"),
        ("reset-password second --password-stdin", "harrow clover window", True, "second"),
        ("list", "", True, "never logged in"),
    ]:
        status, said = users(line, password)
        assert (status == 0, words in said) == (succeeds, True), (line, said)
    assert credentials.check_password(database, "second", "harrow clover window", "", "")
    assert credentials.recognise(database, Token, users("token second")[1].strip()).name == "second"
    assert deeds.page(database, 0, 1, "command line")[1] == 6


def test_two_admins_who_demote_each_other_at_once_leave_one(database):
    names, together = ["one", "two"], Barrier(2)
    for name in names:
        accounts.add(database, name, PASSWORD, "admin")

    def demote(name):
        together.wait()
        with suppress(accounts.Conflict):
            return accounts.amend(database, name, role="viewer").name

    with ThreadPoolExecutor(2) as pool:
        for _ in range(20):
            (demoted,) = filter(None, pool.map(demote, names))
            accounts.amend(database, demoted, role="admin")


def test_a_password_that_is_reset_while_it_is_checked_makes_no_login(database):
    checked = accounts.add(database, "root", PASSWORD)
    accounts.set_password(database, "root", "harrow clover window")
    with pytest.raises(credentials.WrongPassword):
        credentials.add_login(database, checked, "", "")
