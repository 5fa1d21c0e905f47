"""From Solve to plan in a running server, for each sample."""

import statistics
import time

import httpx

from benchmarks.measuring import print_header, print_row


def _solve_to_plan(client: httpx.Client, network: str, time_limit: float) -> float:
    began = time.monotonic()
    run = client.post(f"/networks/{network}/runs", json={"time_limit": time_limit}).json()["id"]
    client.get(f"/runs/{run}/events")  # the stream ends with the run
    client.get(f"/runs/{run}/views/overview").raise_for_status()
    return time.monotonic() - began


def service(port: int = 8000, repeats: int = 5, time_limit: float = 20) -> None:
    """Times the samples in a `chainwright serve` on this machine, up to the plan's first view."""
    print_header("sample", "first s", "median s")
    with httpx.Client(base_url=f"http://127.0.0.1:{port}/api/v1", timeout=None) as client:
        for sample in client.get("/samples").json():
            network = client.post(f"/samples/{sample['name']}/networks").json()["id"]
            client.get(f"/networks/{network}/overview")
            seconds = [_solve_to_plan(client, network, time_limit) for _ in range(repeats)]
            client.delete(f"/networks/{network}")
            print_row(sample["name"], f"{seconds[0]:.2f}", f"{statistics.median(seconds):.2f}")
