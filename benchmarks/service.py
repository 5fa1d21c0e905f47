"""In a running server: from Solve to plan for each sample, or the opening of large plans."""

import statistics
import time
from pathlib import Path
from typing import Annotated, Any

import httpx
import typer

import chainwright
from benchmarks.measuring import print_header, print_row


def _solve(client: httpx.Client, network: str, **options: float) -> str:
    run = client.post(f"/networks/{network}/runs", json=options).raise_for_status().json()["id"]
    client.get(f"/runs/{run}/events")  # the stream ends with the run
    return run


def _solve_to_plan(client: httpx.Client, network: str, time_limit: float) -> float:
    began = time.monotonic()
    run = _solve(client, network, time_limit=time_limit)
    client.get(f"/runs/{run}/views/overview").raise_for_status()
    return time.monotonic() - began


def _time_samples(client: httpx.Client, repeats: int, time_limit: float) -> None:
    print_header("sample", "first s", "median s")
    for sample in client.get("/samples").json():
        network = client.post(f"/samples/{sample['name']}/networks").json()["id"]
        client.get(f"/networks/{network}/overview")
        seconds = [_solve_to_plan(client, network, time_limit) for _ in range(repeats)]
        client.delete(f"/networks/{network}")
        print_row(sample["name"], f"{seconds[0]:.2f}", f"{statistics.median(seconds):.2f}")


def _timed(client: httpx.Client, path: str) -> tuple[Any, float]:
    began = time.monotonic()
    document = client.get(path).raise_for_status().json()
    return document, time.monotonic() - began


def _planned(client: httpx.Client, folder: Path, time_limit: float, gap: float) -> str | None:
    """A run with a plan for the folder's network. One that the server already has is used again."""
    name = f"Benchmark {folder.resolve().name}"
    known = client.get("/networks", params={"limit": 1000}).json()["items"]
    network = next((network for network in known if network["name"] == name), None)
    if network is None:
        document = chainwright.read(folder).to_dict()
        document["settings"]["name"] = name
        network = client.post("/networks", json=document).raise_for_status().json()
    run = network["latest_run"]
    if not _has_plan(run):
        solved = _solve(client, network["id"], time_limit=time_limit, gap=gap)
        run = client.get(f"/runs/{solved}").json()
    return run["id"] if _has_plan(run) else None


def _has_plan(run: dict[str, Any] | None) -> bool:
    return bool(run and run["plan"] and run["plan"]["objective"] is not None)


def _time_opening(client: httpx.Client, name: str, run: str) -> None:
    """Opening is what the dashboard asks for: the run, the names of its tabs, and the first."""
    _, heading = _timed(client, f"/runs/{run}")
    views, naming = _timed(client, f"/runs/{run}/views")
    tabs = {v["title"]: _timed(client, f"/runs/{run}/views/{v['name']}")[1] for v in views}
    opening = heading + naming + tabs.pop(views[0]["title"])
    print_row(name, f"{opening:.2f}", ", ".join(f"{tab} {s:.2f}" for tab, s in tabs.items()))


def service(
    folders: Annotated[list[Path] | None, typer.Argument(exists=True, file_okay=False)] = None,
    port: int = 8000,
    repeats: int = 5,
    time_limit: float = 20,
    gap: float = 0.05,
) -> None:
    """Times the samples in a `chainwright serve` on this machine, up to the plan's first view.

    With folders of CSV files, it solves each to `gap` and times each tab of its plan. The plans are
    kept: restart the server and run it again to time them with nothing in memory.
    """
    address = f"http://127.0.0.1:{port}/api/v1"
    with httpx.Client(base_url=address, timeout=None, trust_env=False) as client:
        if not folders:
            _time_samples(client, repeats, time_limit)
            return
        runs = {folder.name: _planned(client, folder, time_limit, gap) for folder in folders}
        print_header("network", "opening s", "other tabs s")
        for name, run in runs.items():
            if run:
                _time_opening(client, name, run)
            else:
                print_row(name, "no plan in the time limit", "")
