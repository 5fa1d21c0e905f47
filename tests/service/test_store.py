from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import func, select, text, update

from chainwright.engine.checking import check
from chainwright.files.samples import read_sample
from chainwright.optimize.search import Progress
from chainwright.planners.options import Options
from chainwright.planners.plan import Plan
from chainwright.settings import Settings
from chainwright.store import claims, networks, runs
from chainwright.store.database import open_database
from chainwright.store.models import Run, now
from chainwright.store.packing import pack, pack_plan, unpack, unpack_network, unpack_plan
from chainwright.store.schema import METADATA
from tests.live_server import SAMPLE

PLAN = Plan("sourcing", "mip", "feasible", objective=12.5, bound=10.0)


@pytest.fixture
def version(database):
    return networks.add(database, "Tomatoes", check(read_sample(SAMPLE)))


@pytest.fixture
def run(database, version):
    return runs.queue_solve(database, version, Options())


def take(database, **filters):
    return claims.take(database, "worker", {}, **filters)


def test_migrations_make_the_tables_of_the_models(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []


def test_a_database_of_a_newer_release_is_refused(database, database_url):
    with database.transaction() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(ValueError, match="newer Chainwright"):
        open_database(Settings(database_url=database_url))


def test_content_of_a_newer_format_is_refused():
    with pytest.raises(ValueError, match="format 9"):
        unpack(b"\x09" + pack({})[1:])


def test_a_network_comes_back_as_it_was_stored(database, version):
    stored, original = unpack_network(networks.content(database, version.id)), read_sample(SAMPLE)
    assert repr(stored.to_dict()) == repr(original.to_dict())  # repr tells 1 from 1.0


def test_workers_that_race_claim_each_run_once(database, version):
    queued = [runs.queue_solve(database, version, Options()).id for _ in range(20)]
    with ThreadPoolExecutor(4) as pool:
        taken = list(pool.map(lambda _: take(database), range(30)))
    assert sorted(claim.run.id for claim in taken if claim) == sorted(queued)


def test_only_a_silent_worker_loses_its_run_and_can_then_write_nothing(database, run):
    claim = take(database)
    claims.recover(database, lambda _: False)
    assert claim.beat(1.0) is False

    with database.transaction() as session:
        session.execute(update(Run).values(heartbeat_at=now() - claims.SILENCE))
    claims.recover(database, lambda _: False)
    assert take(database).run.attempts == 2
    with pytest.raises(claims.ClaimLost):
        claim.finish("done", pack_plan(PLAN))
    assert not unpack_plan(runs.result(database, run.id)).found


def test_a_run_that_keeps_crashing_fails_and_keeps_its_plan(database, run):
    for _ in range(claims.MOST_ATTEMPTS):
        take(database).keep(pack_plan(PLAN))
        claims.recover(database, lambda _: True)
    failed = runs.get(database, run.id)
    assert (failed.state, take(database)) == ("failed", None)
    assert "interrupted 3 times" in failed.error
    assert unpack_plan(runs.result(database, run.id)) == PLAN


def test_a_run_that_was_to_stop_is_not_resumed(database, run):
    take(database)
    runs.request_stop(database, run.id)
    claims.recover(database, lambda _: True)
    stopped = runs.get(database, run.id)
    assert stopped.state == "stopped"
    assert stopped.finished_at >= stopped.started_at


def test_a_study_is_repeated_only_after_it_failed(database, run):
    take(database).finish("done", pack_plan(PLAN))

    def ask():
        return runs.queue_study(database, run, "uncertainty", Options()).id

    first = ask()
    assert ask() == first
    assert take(database, skip=["study"]) is None
    take(database).finish("failed", error="It broke.")
    second = ask()
    take(database).finish("done")
    assert ask() == second != first


def test_deleting_a_network_leaves_nothing(database, version, run):
    claim = take(database)
    claim.beat(0.1, points=[Progress(0.1, 1, 12.5, None)])
    runs.queue_study(database, run, "uncertainty", Options())
    networks.remove(database, version.network_id)
    with database.transaction() as session:
        for table in METADATA.sorted_tables:
            assert session.scalar(select(func.count()).select_from(table)) == 0
    with pytest.raises(claims.ClaimLost):
        claim.beat(0.2)
