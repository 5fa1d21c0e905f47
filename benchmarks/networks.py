"""The networks that a benchmark is given: files, folders, or generated sizes."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.twists import twisted
from chainwright.files import write_network
from chainwright.planners import get_planner

Networks = Annotated[
    list[str], typer.Argument(help="Networks, folders of them, or PLANNER:SIZE[:SEED[:TWIST]].")
]


def generated(scratch: Path, planner: str, size: str, seed: str = "0", twist: str = "") -> Path:
    network = get_planner(planner).generate(size, int(seed))
    path = scratch / "-".join(filter(None, [planner, size, f"seed{seed}", twist]))
    write_network(twisted(network, twist, int(seed)) if twist else network, path)
    return path


def named_networks(wanted: Iterable[str], scratch: Path) -> Iterator[Path]:
    for name in wanted:
        path = Path(name) if Path(name).exists() else generated(scratch, *name.split(":"))
        is_collection = path.is_dir() and not (path / "sites.csv").exists()
        yield from (
            sorted(sites.parent for sites in path.glob("*/sites.csv")) if is_collection else [path]
        )
