"""Seeded sustainable networks."""

from chainwright.network.tables import Network


def generate(size: str, seed: int) -> Network:
    raise ValueError(size)
