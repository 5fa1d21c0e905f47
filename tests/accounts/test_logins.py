"""Logins, tokens, throttling and the log, through a real server."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from chainwright.planners import get_planner
from chainwright.store import attempts
from chainwright.store.account_models import Attempt, Login
from chainwright.store.models import now
from chainwright.store.schema import TABLES

NEW = "harrow clover window"
SAMPLE = "/samples/catalan-tomatoes/networks"


def status(client):
    return client.get("/account").status_code


def test_a_login_is_a_guarded_cookie_that_logging_out_revokes(team):
    name, browser = team.add("viewer"), team.browser()
    answer = team.log_in(browser, f" {name.upper()}")
    assert answer.json() == {"name": name, "role": "viewer"}
    for cookie in answer.headers.get_list("set-cookie"):
        assert "HttpOnly" in cookie
        assert "SameSite=lax" in cookie
    copy = team.client(Cookie=f"chainwright_login={browser.cookies['chainwright_login']}")
    assert status(copy) == 200
    browser.post("/logout")
    assert status(copy) == 401


def test_a_login_expires_and_only_its_account_can_end_it(team):
    name = team.add("viewer")
    one, two = team.browser(name), team.browser(name, "192.0.2.2")
    (other,) = [login for login in one.get("/account/logins").json() if not login["current"]]
    assert other["address"] == "192.0.2.2"
    assert team.script("first").delete(f"/account/logins/{other['id']}").status_code == 404
    one.delete(f"/account/logins/{other['id']}")
    assert (status(one), status(two)) == (200, 401)
    with team.database.transaction() as session:
        session.execute(update(Login).filter_by(account=name).values(expires_at=now()))
    assert status(one) == 401


def test_another_sites_page_can_neither_use_a_login_nor_make_one(team):
    name = team.add("planner")
    browser = team.browser(name)
    for origin in ("http://other.example", "http://127.0.0.1:1", "null"):
        browser.headers["Origin"] = origin
        assert browser.post(SAMPLE).status_code == team.log_in(browser, name).status_code == 403
    del browser.headers["Origin"]
    assert browser.post(SAMPLE).status_code == 403
    assert status(browser) == 200


def test_a_new_password_ends_the_logins_and_disabling_the_tokens_too(team):
    name, admin = team.add("planner"), team.script("first")
    here, there, script = team.browser(name), team.browser(name), team.script(name)

    def change(current, password):
        body = {"current": current, "password": password}
        return here.put("/account/password", json=body).status_code

    assert (change("a wrong guess", NEW), change(team.password, "short")) == (403, 422)
    assert change(team.password, NEW) == 204
    assert (status(here), status(there), status(script)) == (200, 401, 200)
    admin.put(f"/admin/users/{name}/password", json={"password": team.password})
    assert (status(here), team.log_in(here, name, NEW).status_code) == (401, 401)

    here = team.browser(name)
    admin.patch(f"/admin/users/{name}", json={"role": "viewer"})
    assert here.post(SAMPLE).status_code == script.post(SAMPLE).status_code == 403
    admin.patch(f"/admin/users/{name}", json={"disabled": True})
    assert team.log_in(there, name).status_code == 401
    admin.patch(f"/admin/users/{name}", json={"disabled": False})
    assert (status(here), status(script), team.log_in(there, name).status_code) == (401, 401, 200)


def test_a_token_is_shown_once_and_no_secret_is_stored(team):
    name = team.add("viewer")
    browser = team.browser(name)
    token = browser.post("/account/tokens", json={"name": "Nightly"}).json()
    script = team.client(Authorization=f"Bearer {token['secret']}")
    assert token["last_used_at"] is None
    assert script.post("/account/tokens", json={"name": "Another"}).status_code == 409
    listed = browser.get("/account/tokens")
    assert token["secret"] not in listed.text
    assert listed.json()[0]["last_used_at"]

    team.log_in(team.browser(), team.password, name)  # each in the other's field
    with team.database.transaction() as session:
        stored = str([[tuple(row) for row in session.execute(select(t))] for t in TABLES])
    assert "$argon2id$" in stored
    for secret in (team.password, token["secret"], browser.cookies["chainwright_login"]):
        assert secret not in stored

    browser.delete(f"/account/tokens/{token['id']}")
    assert status(script) == 401


def test_guesses_are_throttled_alike_for_any_name_even_at_once(team):
    name, browser, answers = team.add("viewer"), team.browser(), []
    for tried in (name, "nobody"):
        with ThreadPoolExecutor(8) as pool:
            burst = list(pool.map(team.log_in, [browser] * 8, [tried] * 8, ["a guess"] * 8))
        while (last := team.log_in(browser, tried, "a guess")).status_code == 401:
            burst.append(last)
        wrong = [answer.text for answer in burst if answer.status_code == 401]
        assert len(wrong) == attempts.MOST_FROM_ONE_PLACE
        assert 0 < int(last.headers["retry-after"]) <= 900
        answers.append((wrong, last.text))
    assert answers[0] == answers[1]
    assert team.log_in(browser, name).status_code == 429
    assert team.log_in(team.browser(address="192.0.2.2"), name).status_code == 200
    with team.database.transaction() as session:
        session.execute(update(Attempt).values(at=now() - attempts.WINDOW - timedelta(seconds=1)))
    assert team.log_in(browser, name).status_code == 200


def test_strangers_cannot_keep_an_admin_out(team):
    name = team.add("admin")
    own = team.browser(name)
    own.post("/logout")
    for place in range(attempts.MOST_FOR_A_NAME):
        attempts.begin(team.database, name, None, f"198.51.100.{place}", "")
    assert team.log_in(team.browser(), name).status_code == 429
    assert team.log_in(own, name).status_code == 200
    own.put(f"/admin/users/{name}/password", json={"password": NEW})
    assert team.log_in(team.browser(), name, NEW).status_code == 200


def test_one_address_cannot_try_name_after_name(team):
    for number in range(attempts.MOST_FROM_AN_ADDRESS):
        attempts.begin(team.database, f"name{number}", None, f"2001:db8::{number}", "")
    with pytest.raises(attempts.Throttled):
        attempts.begin(team.database, "another", None, "2001:db8::ffff", "")


def test_the_log_says_who_did_what(team):
    name, admin = team.add("planner"), team.script("first")
    team.log_in(team.browser(), name, "a guess")
    browser = team.browser(name)
    network = browser.post(SAMPLE).json()
    here = f"/networks/{network['id']}"
    stored = admin.get("/admin/uploads").json()["items"][0]
    assert (stored["id"], stored["versions"], stored["stored_by"]) == (network["id"], 1, [name])
    assert stored["bytes"] > 500
    assert browser.post(f"{here}/edits/check", json={"based_on": 1}).is_success
    assert browser.post(f"{here}/runs", json={"method": "magic"}).status_code == 422
    browser.delete(here)
    log = admin.get("/admin/log", params={"search": name}).json()["items"]
    assert [(deed["action"], deed["subject"]) for deed in log] == [
        ("Deleted a network", network["name"]),
        ("Added a sample", network["name"]),
        ("Logged in", ""),
        ("Failed to log in", ""),
    ]
    assert {(deed["account"], deed["address"]) for deed in log} == {(name, "192.0.2.1")}


def test_an_event_stream_ends_with_its_login_or_token(team):
    name, admin = team.add("viewer"), team.script("first")
    browser, script = team.browser(name), team.script(name)
    hard = get_planner("sourcing").generate("30x70x20", 1).to_dict()
    network = f"/networks/{admin.post('/networks', json=hard).json()['id']}"
    endless = {"method": "mip", "gap": 0, "time_limit": 60}
    run = f"/runs/{admin.post(f'{network}/runs', json=endless).json()['id']}"
    token = f"/account/tokens/{script.get('/account/tokens').json()[0]['id']}"
    for client, revoking in ((script, ("DELETE", token)), (browser, ("POST", "/logout"))):
        with client.stream("GET", f"{run}/events") as stream:
            assert stream.status_code == 200
            browser.request(*revoking).raise_for_status()
            stream.read()
        assert admin.get(run).json()["finished_at"] is None
    admin.delete(network).raise_for_status()
