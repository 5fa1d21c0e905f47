"""A server and Celery workers, on a PostgreSQL and a Redis of the benchmark's own."""

import random
import statistics
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typer

from benchmarks.measuring import print_header, print_row
from chainwright.planners import get_planner

_READERS = 4
_READING_SECONDS = 10


@contextmanager
def _service(silence: float) -> Iterator[tuple[Any, list[Any]]]:
    """The server, and two workers that are not started yet."""
    # Imported late, because the other benchmarks need neither PostgreSQL's driver nor Redis's.
    from tests.live_server import LiveServer, LiveWorker
    from tests.servers import Postgres, Redis

    with Postgres() as postgres, Redis() as broker, TemporaryDirectory() as folder:
        urls = {"database_url": postgres.new_database(), "broker_url": broker.new_database()}
        settings = urls | {"silence_seconds": silence}
        with LiveServer(Path(folder), **settings, log_level="warning") as server:
            yield server, [LiveWorker(**settings), LiveWorker(**settings)]


def _ended(server: Any, path: str) -> dict[str, Any]:
    """Asks seldom, because the clients share the workers' cores."""
    while (found := server.get(path))["state"] in ("queued", "running"):
        time.sleep(0.5)
    return found


def _add(server: Any, size: str) -> str:
    return server.post("/networks", get_planner("sourcing").generate(size, 1).to_dict())["id"]


def _sweep_seconds(server: Any, network: str, steps: int) -> float:
    """Each step is solved to its proof on one thread, so the work is the same every time."""
    design = {
        "kind": "sweep",
        "input": {"table": "demand", "column": "quantity"},
        "values": [-step / 2 for step in range(steps)],
        "options": {"method": "mip", "threads": 1, "time_limit": 600},
    }
    began = time.monotonic()
    sweep = server.post(f"/networks/{network}/experiments", {"design": design})
    if (state := _ended(server, f"/experiments/{sweep['id']}")["state"]) != "done":
        raise RuntimeError(f"The sweep ended as {state}.")
    return time.monotonic() - began


def _time_reads(server: Any) -> list[float]:
    solved = server.solve(server.add_sample(), method="mip")
    hard = _add(server, "30x70x20")
    busy = [server.start_run(hard, method="mip", gap=0, time_limit=600) for _ in range(2)]
    for run in busy:
        server.run_when(run, lambda run: run["seconds"] > 0)
    paths = ["/networks", "/workers", f"/networks/{hard}/runs", f"/runs/{busy[0]}"]
    paths += [f"/runs/{solved['id']}/{part}" for part in ("plan", "views/overview")]

    def read(_: int) -> list[float]:
        seconds, until = [], time.monotonic() + _READING_SECONDS
        while (began := time.monotonic()) < until:
            server.get(paths[len(seconds) % len(paths)])
            seconds.append(time.monotonic() - began)
            time.sleep(0.05)
        return seconds

    with ThreadPoolExecutor(_READERS) as readers:
        seconds = [each for reader in readers.map(read, range(_READERS)) for each in reader]
    if server.get("/workers")["running"] != len(busy):
        raise RuntimeError("A solve ended before the reads did.")
    for run in busy:
        server.post(f"/runs/{run}/stop")
        server.ended(run)
    return seconds


def _crowd(server: Any, workers: list[Any], runs: int, clients: int, kills: int) -> bool:
    """Whether every run ended once, by the workers' logs, and with the same plan's cost."""
    network, chance, ended = server.add_sample(), random.Random(0), []

    def solve(_: int) -> None:
        ended.append(_ended(server, f"/runs/{server.start_run(network, method='mip', threads=1)}"))

    began, killed = time.monotonic(), 0
    with ThreadPoolExecutor(clients) as pool:
        asked = [pool.submit(solve, number) for number in range(runs)]
        while wait(asked, chance.uniform(0.1, 0.5)).not_done:
            if killed < kills and len(ended) >= (killed + 1) * runs / (kills + 1):
                victim = workers[killed % len(workers)]
                victim.stop(kill=True)
                victim.start()
                killed += 1
    for request in asked:
        request.result()
    seconds = time.monotonic() - began
    # A kill between an ending and its line in the log loses the line, so the database counts too.
    endings = Counter(entry["run_id"] for worker in workers for entry in worker.logged(" ended."))
    once = sum(
        run["state"] == "done"
        and endings[run["id"]] <= 1
        and run["plan"]["objective"] == ended[0]["plan"]["objective"]
        and server.get(f"/runs/{run['id']}")["finished_at"] == run["finished_at"]
        for run in ended
    )
    taken_over = sum(run["attempts"] > 1 for run in ended)
    print_row(
        f"{runs} runs from {clients} clients, {killed} workers killed",
        f"{once} ended exactly once, {taken_over} taken over, in {seconds:.0f} s",
        "all",
    )
    return once == runs == server.get(f"/networks/{network}/runs")["total"]


def team(
    runs: int = 200,
    clients: int = 20,
    kills: int = 6,
    steps: int = 20,
    size: str = "15x30x8",
    silence: float = 30,
) -> None:
    """Times a sweep on one worker and on two, reads while both solve, and kills them under load.

    `size` is that of the sourcing network which is swept. It fails if a run does not end once.
    """
    with _service(silence) as (server, workers), ExitStack() as started:
        print_header("measure", "result", "target")
        network, seconds = _add(server, size), []
        for worker in workers:
            started.enter_context(worker)
            _sweep_seconds(server, network, 2)  # so that no start-up is timed
            seconds.append(_sweep_seconds(server, network, steps))
        one, two = seconds
        print_row(
            f"sweep of {steps} steps",
            f"{one:.1f} s on one worker, {two:.1f} s on two: {one / two:.2f} times as fast",
            "1.7",
        )
        reads = _time_reads(server)
        print_row(
            f"{len(reads)} reads while both workers solve",
            f"95th percentile {1000 * statistics.quantiles(reads, n=20)[-1]:.0f} ms",
            "200 ms",
        )
        if not _crowd(server, workers, runs, clients, kills):
            raise typer.Exit(1)
