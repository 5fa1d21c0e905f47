"""The sample networks that come with the product."""

import csv
from dataclasses import dataclass

from chainwright.files.reading import read_path
from chainwright.network.problems import InvalidNetwork
from chainwright.network.tables import Network
from chainwright.resources import SEED_DATA


@dataclass(frozen=True)
class Sample:
    name: str
    planner: str
    title: str
    description: str


def samples() -> list[Sample]:
    with (SEED_DATA / "samples.csv").open(encoding="utf-8", newline="") as stream:
        return [
            Sample(row["sample"], row["planner"], row["title"], row["description"])
            for row in csv.DictReader(stream)
        ]


def read_sample(name: str) -> Network:
    """Raises LookupError for a name that is not a sample's."""
    if name not in (names := [sample.name for sample in samples()]):
        raise LookupError(f"There is no sample “{name}”. Choose from: {', '.join(names)}.")
    network, report = read_path(SEED_DATA / name)
    if not report.valid:
        raise InvalidNetwork(report)
    return network
