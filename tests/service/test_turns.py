"""Whose run is next, which step makes way, and what a claim survives, on both databases."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from chainwright.analysis.inputs import presets
from chainwright.analysis.steps import programme
from chainwright.engine.checking import check
from chainwright.files.samples import read_sample
from chainwright.jobs.lookout import Lookout
from chainwright.planners.options import Options
from chainwright.settings import Settings
from chainwright.store import cells, census, claims, experiments, networks, runs, turns, workers
from chainwright.store.database import Asker, NotFound, open_database
from chainwright.store.models import Run, now
from tests.live_server import SAMPLE, wait_for


class Queue:
    def __init__(self, database):
        self.database, self._checked = database, check(read_sample(SAMPLE))
        self._version = networks.add(database, "Tomatoes", self._checked)

    def single(self, owner):
        asked = replace(self.database, asker=Asker(owner))
        return runs.queue_solve(asked, self._version, Options()).id

    def experiment(self, owner, name="demand"):
        design = next(preset.design for preset in presets(self._checked) if preset.name == name)
        asked = replace(self.database, asker=Asker(owner))
        experiments.add(asked, self._version, programme(self._checked, design))

    def take(self):
        return claims.take(self.database, "host/1/a", {})

    def staff(self, slots, seconds=60):
        lasting = timedelta(seconds=seconds)
        workers.renew(self.database, "a", host="host", slots=slots, version="1", lasting=lasting)

    def in_the_way(self):
        return turns.steps_in_the_way(self.database)


@pytest.fixture(params=["sqlite", "postgresql"])
def queue(request, tmp_path):
    on_server = request.param == "postgresql"
    url = request.getfixturevalue("postgres").new_database() if on_server else None
    with closing(open_database(Settings(data=tmp_path, database_url=url))) as database:
        yield Queue(database)


def test_the_owner_with_fewest_running_goes_first(queue):
    queue.experiment("ana")
    assert [queue.take().run.owner for _ in range(2)] == ["ana", "ana"]
    queue.experiment("ben")
    assert [queue.take().run.owner for _ in range(2)] == ["ben", "ben"]
    single = queue.single("ana")
    assert queue.take().run.id == single


def test_owners_take_turns_at_a_single_slot(queue):
    for _ in range(8):
        queue.single("ana")
    queue.take().finish("done")
    queue.experiment("ben")
    queue.single("cleo")
    served = []
    for _ in range(6):
        (claim := queue.take()).finish("done")
        served.append(claim.run.owner)
    assert set(served[:2]) == {"ben", "cleo"}
    assert served[2:] == ["ana", "ben", "ana", "ben"]


def test_cells_take_their_turn_as_the_owner_of_their_front(queue):
    queue.single("ana")
    front = queue.take().run
    for number in range(2):
        cells.offer(queue.database, front, number, Options(), b"")
    queue.experiment("ana")
    queue.single("ana")
    queue.single("ben")
    assert census.under_way(queue.database)["running"] == 1
    taken = [queue.take().run for _ in range(5)]
    assert [run.owner for run in taken[:2]] == ["ben", "ana"]
    assert [run.kind for run in taken[1:]] == ["solve", "cell", "cell", "solve"]
    assert [bool(run.experiment_id) for run in taken] == [False] * 4 + [True]
    assert census.under_way(queue.database)["running"] == 4


def test_rival_workers_claim_each_run_once(queue):
    queued = [queue.single(owner) for owner in ("ana", "ben", None) * 8]
    with ThreadPoolExecutor(4) as pool:
        taken = list(pool.map(lambda _: queue.take(), range(30)))
    assert sorted(claim.run.id for claim in taken if claim) == sorted(queued)


@pytest.mark.parametrize("owner", ["ana", "ben"])
def test_one_step_makes_way_for_one_single_run(queue, owner):
    queue.staff(slots=2)
    queue.experiment("ana")
    queue.take()
    single = queue.single(owner)
    assert not queue.in_the_way()  # a slot is free
    runs.request_stop(queue.database, single)

    youngest = queue.take()
    assert not queue.in_the_way()
    single = queue.single(owner)
    assert queue.in_the_way() == {youngest.run.id}
    youngest.hand_back(blameless=True)
    assert not queue.in_the_way()
    assert queue.take().run.id == single


def test_many_single_runs_leave_anothers_sweep_its_share(queue):
    queue.staff(slots=2)
    queue.experiment("ana")
    queue.take(), queue.take()
    for _ in range(5):
        queue.single("ben")
    assert len(queue.in_the_way()) == 1


def test_a_race_is_never_in_the_way(queue):
    queue.staff(slots=1)
    queue.experiment("ana", "race")
    queue.take()
    queue.single("ben")
    assert not queue.in_the_way()


def test_a_worker_that_does_not_renew_its_row_is_not_alive(queue):
    queue.staff(slots=1)
    assert [worker.host for worker in workers.alive(queue.database)] == ["host"]
    queue.staff(slots=1, seconds=-1)
    assert workers.alive(queue.database) == []


def test_a_heartbeat_amid_recovery_keeps_the_claim(queue):
    queue.single("ana")
    claim = queue.take()

    def beats_late(_):  # called between recovery's read and its write
        claim.beat(1.0)
        return True

    assert claims.recover(queue.database, beats_late) == 0
    claim.finish("done")


def test_a_lookout_that_was_out_of_touch_first_gives_workers_time_to_speak(queue):
    run_id = queue.single("ana")
    queue.take()
    with queue.database.transaction() as session:
        session.execute(update(Run).values(heartbeat_at=now() - timedelta(hours=1)))
    settings = Settings(broker_url="redis://127.0.0.1", silence_seconds=1)
    lookout = Lookout(queue.database, settings, lambda: None)
    lookout.look()
    assert runs.get(queue.database, run_id).state == "running"
    wait_for(lambda: lookout.look() or runs.get(queue.database, run_id).state == "queued")


def cell_ids(queue):
    with queue.database.transaction() as session:
        return session.scalars(select(Run.id).filter_by(kind="cell")).all()


def test_a_cell_is_no_users_run_and_goes_once_its_front_is_given_up(queue):
    queue.single("ana")
    front = queue.take()
    cells.offer(queue.database, front.run, 1, Options(), b"")
    with pytest.raises(NotFound):
        runs.get(queue.database, *cell_ids(queue))
    settings = Settings(broker_url="redis://127.0.0.1", silence_seconds=1)
    lookout = Lookout(queue.database, settings, lambda: None)
    lookout.look()
    assert cell_ids(queue)
    front.finish("failed", error="The run was given up.")
    wait_for(lambda: lookout.look() or not cell_ids(queue), 20)
