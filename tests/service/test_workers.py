"""A server and Celery workers on PostgreSQL and Redis, and all that can befall them."""

import signal
import sys
import time
from contextlib import ExitStack, closing, contextmanager

import pytest
from sqlalchemy import update

from chainwright.cli.process import run as command
from chainwright.jobs.broker import QUEUE, TASK, celery_app
from chainwright.jobs.celery_worker import limit_locks
from chainwright.settings import Settings
from chainwright.store import runs
from chainwright.store.database import open_database
from chainwright.store.models import Run
from tests.live_server import LiveServer, LiveWorker, wait_for
from tests.servers import free_port

LONG = {"method": "mip", "gap": 0, "time_limit": 600, "threads": 1}
SILENCE = 4


class Team:
    """Its two workers stay from test to test, because starting one takes seconds."""

    def __init__(self, server, database, settings, hard_network):
        self.server, self.database, self.settings = server, database, settings
        self.workers = [LiveWorker(**settings, log_level="debug") for _ in range(2)]
        self.sample, self.hard = server.add_sample(), server.post("/networks", hard_network)["id"]

    def row(self, run_id):
        return runs.get(self.database, run_id)

    def logged(self, words):
        return [entry for worker in self.workers for entry in worker.logged(words)]

    def start_long_run(self):
        """A run whose first plan has been stored, and its worker."""
        run_id = self.server.start_run(self.hard, **LONG)
        wait_for(lambda: self.row(run_id).headline["objective"])
        return run_id, next(w for w in self.workers if w.name == self.row(run_id).worker)

    def await_takeover(self, run_id, worker):
        wait_for(lambda: self.row(run_id).worker != worker.name, 60)

    def assert_ends_once(self, run_id, state, attempts=1):
        if state == "stopped":
            self.server.post(f"/runs/{run_id}/stop")
        run = self.server.ended(run_id)
        assert (run["state"], run["attempts"]) == (state, attempts)
        assert run["plan"]["objective"]
        assert len(wait_for(lambda: self.logged(f"Run {run_id} ended"))) == 1

    def assert_solves(self):
        self.assert_ends_once(self.server.start_run(self.sample, method="mip"), "done")

    def assert_hears_the_bell(self):
        """Workers also look by themselves, which would hide a broker that does not work."""
        heard = len(self.logged("A message has come"))
        self.assert_solves()
        wait_for(lambda: len(self.logged("A message has come")) > heard)


@pytest.fixture(scope="module")
def lasting_team(postgres, broker, hard_network, tmp_path_factory):
    urls = {"database_url": postgres.new_database(), "broker_url": broker.new_database()}
    settings = urls | {"silence_seconds": SILENCE}
    with ExitStack() as stack:
        server = stack.enter_context(LiveServer(tmp_path_factory.mktemp("team"), **settings))
        database = stack.enter_context(closing(open_database(Settings(**settings))))
        team = Team(server, database, settings, hard_network)
        for worker in team.workers:
            stack.enter_context(worker)
        yield team


@pytest.fixture
def team(lasting_team):
    for worker in lasting_team.workers:
        if worker.process.poll() is not None:
            worker.start()
    return lasting_team


@contextmanager
def away(server):
    server.stop()
    try:
        yield
    finally:
        server.start()


def configure(monkeypatch, **settings):
    for name in ("database_url", "broker_url"):
        monkeypatch.setenv(f"CHAINWRIGHT_{name.upper()}", settings.get(name, ""))


def test_workers_are_listed_with_their_runs(team, monkeypatch):
    team.assert_hears_the_bell()
    run_id, worker = team.start_long_run()
    listed = team.server.get("/workers")
    tasks = {w["name"]: [task["run_id"] for task in w["tasks"]] for w in listed["items"]}
    assert tasks == {w.name: [run_id] if w is worker else [] for w in team.workers}
    assert (listed["queued"], listed["running"]) == (0, 1)
    team.assert_ends_once(run_id, "stopped")
    configure(monkeypatch, **team.settings)
    assert command(["worker", "--check"]) == 0


def test_a_second_server_shares_the_queue(team, tmp_path):
    with LiveServer(tmp_path, **team.settings) as second:
        team.assert_ends_once(second.start_run(team.sample, method="mip"), "done")


def test_a_message_delivered_twice_solves_once(team):
    run_id = team.server.start_run(team.sample, method="mip")
    heard = len(team.logged("A message has come"))
    with celery_app(Settings(**team.settings)) as app:
        for _ in range(4):
            app.send_task(TASK, task_id="the-same")
        wait_for(lambda: len(team.logged("A message has come")) >= heard + 4)
        team.assert_ends_once(run_id, "done")
        with app.connection_for_read() as connection:
            wait_for(lambda: not connection.default_channel.client.llen(QUEUE))
    assert len(team.logged(f"Run {run_id} started")) == 1


def test_a_sweep_spreads_over_the_workers_and_makes_way_for_a_single_run(team):
    demand = {"table": "demand", "column": "quantity"}
    design = {"kind": "sweep", "input": demand, "values": [-1, 0, 1], "options": LONG}
    sweep = team.server.post(f"/networks/{team.hard}/experiments", {"design": design})
    path, steps = f"/experiments/{sweep['id']}", [step["id"] for step in sweep["runs"][:2]]
    wait_for(lambda: all(team.row(step).headline["objective"] for step in steps))
    team.assert_solves()
    wait_for(lambda: all(team.row(step).state == "running" for step in steps))
    assert sum(len(team.logged(f"Run {step} was handed back")) for step in steps) == 1
    team.server.post(f"{path}/stop")
    for step in steps:
        team.assert_ends_once(step, "stopped")


def test_a_run_under_way_outlasts_the_database_being_away(team, postgres):
    run_id, _ = team.start_long_run()
    short = team.server.start_run(team.hard, **LONG | {"time_limit": 4})
    team.server.run_when(short, lambda run: run["seconds"] > 0)
    with away(postgres):
        assert team.server.api.get(f"/runs/{run_id}").status_code == 503
        time.sleep(SILENCE + 1)  # so that the short run ends meanwhile, and both seem silent
    team.assert_ends_once(short, "done")
    team.assert_solves()
    team.assert_ends_once(run_id, "stopped")


def test_runs_are_queued_and_solved_while_redis_is_away(team, broker):
    with away(broker):
        team.assert_solves()
    team.assert_hears_the_bell()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot freeze a process by a signal.")
def test_a_frozen_worker_loses_its_run_and_is_harmless_when_it_thaws(team):
    run_id, frozen = team.start_long_run()
    frozen.process.send_signal(signal.SIGSTOP)
    try:
        team.await_takeover(run_id, frozen)
    finally:
        frozen.process.send_signal(signal.SIGCONT)
    wait_for(lambda: frozen.logged(f"Run {run_id} was deleted or taken over"))
    team.assert_ends_once(run_id, "stopped", attempts=2)
    wait_for(lambda: len(team.server.get("/workers")["items"]) == 2)


def test_a_worker_frozen_amid_a_write_does_not_keep_its_lock(team):
    run_id = team.server.solve(team.sample, method="mip")["id"]
    with closing(open_database(Settings(**team.settings))) as frozen:
        limit_locks(frozen, 0.2)
        with frozen.engine.connect() as connection:
            connection.execute(update(Run).where(Run.id == run_id).values(name="Never committed"))
            assert team.server.api.patch(f"/runs/{run_id}", json={"name": "Free"}).is_success
            connection.invalidate()
    assert team.row(run_id).name == "Free"


def test_a_killed_workers_run_is_taken_over(team):
    run_id, killed = team.start_long_run()
    killed.stop(kill=True)
    team.await_takeover(run_id, killed)
    team.assert_ends_once(run_id, "stopped", attempts=2)
    wait_for(lambda: len(team.server.get("/workers")["items"]) == 1)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM to catch.")
def test_sigterm_hands_work_back_and_it_outlasts_an_emptied_redis(team, broker, monkeypatch):
    run_id, leaving = team.start_long_run()
    for worker in sorted(team.workers, key=lambda worker: worker is leaving):
        worker.stop()
        assert worker.process.returncode == 0
    assert (team.row(run_id).state, team.row(run_id).attempts) == ("queued", 0)

    waiting = team.server.start_run(team.sample, method="mip")
    assert team.server.get("/workers") == {"items": [], "queued": 2, "running": 0}
    configure(monkeypatch, **team.settings)
    assert command(["worker", "--check"]) == 1

    with broker.client() as client:
        client.flushall()
    leaving.start()
    wait_for(lambda: team.row(run_id).state == "running")
    team.assert_ends_once(run_id, "stopped")
    team.assert_ends_once(waiting, "done")


@pytest.mark.parametrize(
    ("broker_url", "said"),
    [
        ("", "needs CHAINWRIGHT_BROKER_URL"),
        ("127.0.0.1:{port}", "must name Redis"),
        ("redis://:hush@127.0.0.1:{port}/0", "Redis cannot be reached"),
    ],
)
def test_a_worker_says_what_is_wrong_with_its_settings(broker_url, said, tmp_path):
    worker = LiveWorker(
        database_url=f"sqlite:///{tmp_path}/runs.db", broker_url=broker_url.format(port=free_port())
    )
    with pytest.raises(AssertionError, match=said):
        worker.start()
    assert worker.process.wait() == 2
    assert "hush" not in "".join(worker.lines)


def test_a_server_without_a_broker_is_its_own_worker(tmp_path):
    with LiveServer(tmp_path, slots=1) as server:
        server.stop(kill=True)
        server.start()
        assert [worker["slots"] for worker in server.get("/workers")["items"]] == [1]
