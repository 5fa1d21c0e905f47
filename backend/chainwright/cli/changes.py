"""Reads a network as the `--change` flags alter it."""

from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path

from chainwright.cli.mappings import read_mapping
from chainwright.cli.printing import plain, stderr
from chainwright.engine.checking import Checked, check
from chainwright.files import read_path
from chainwright.network.change_text import read_changes
from chainwright.network.changing import apply


def read_changed(path: Path, mapping: Path | None, texts: Sequence[str]) -> Checked:
    changes = read_changes(texts)
    network, report = read_path(path, read_mapping(mapping))
    if changes:
        # The file must be sound itself, but a change may mend what it is warned of.
        check(network, deepcopy(report))
        network = apply(network, changes)
        stderr().print(plain(f"What if: {'; '.join(map(str, changes))}."))
    return check(network, report)
