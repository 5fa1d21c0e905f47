"""What runs are called where they are compared or handed on."""

from collections import Counter
from collections.abc import Callable, Sequence
from textwrap import shorten

from chainwright.network.changes import Change
from chainwright.network.origin import Origin
from chainwright.store.models import Run

_LONGEST = 40


def origin_of(run: Run) -> Origin:
    version, changes = run.version, tuple(str(Change.model_validate(c)) for c in run.changes)
    network = version.network
    return Origin(network.name, version.number, network.latest_version, run.name, changes)


def _short(text: str) -> str:
    cut = shorten(text, _LONGEST, placeholder="…")
    return cut if len(cut) > 1 else text[:_LONGEST]


def labels(runs: Sequence[Run]) -> list[str]:
    """Short names, each with no more than it takes to tell the runs apart."""
    origins = [origin_of(run) for run in runs]
    names = [_short(origin.run_name or "; ".join(origin.changes)) for origin in origins]
    if len({origin.network for origin in origins}) > 1:
        networks = [_short(origin.network) for origin in origins]
        names = [", ".join(filter(None, both)) for both in zip(networks, names, strict=True)]
    names = [
        name or ("Front plan" if run.kind == "point" else "Base")
        for name, run in zip(names, runs, strict=True)
    ]
    # Numbered by age, so that a run keeps its name when the runs are reordered.
    by_age = sorted(runs, key=lambda run: (run.created_at, run.id))
    marks: list[Callable[[Run], str]] = [
        lambda run: f"version {run.version.number}",
        lambda run: str(run.options.get("objective") or ""),
        lambda run: str(run.options.get("method") or ""),
    ]
    for mark in marks:
        kinds = Counter(name for name, _ in set(zip(names, map(mark, runs), strict=True)))
        names = [
            f"{name}, {mark(run)}" if kinds[name] > 1 and mark(run) else name
            for name, run in zip(names, runs, strict=True)
        ]
    while len(set(names)) < len(names):
        names = [
            f"{name} #{by_age.index(run) + 1}" if names.count(name) > 1 else name
            for name, run in zip(names, runs, strict=True)
        ]
    return names
