"""The `model` command."""

import gzip
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from chainwright.cli.changes import read_changed
from chainwright.cli.outcome import CommandError
from chainwright.cli.outputs import require_other, require_writable, writing
from chainwright.cli.printing import plain, print_problems, stderr, stdout
from chainwright.cli.searching import searching
from chainwright.engine.exporting import model_as_mps
from chainwright.planners.options import parse_options


def write_model(
    path: Path, mapping: Path | None, changes: Sequence[str], given: Mapping[str, object], out: Path
) -> None:
    if not out.name.lower().endswith((".mps", ".mps.gz")):
        raise CommandError(f"--out must end in .mps or .mps.gz, and {out} does not.")
    require_writable(out, (".mps", ".gz"))
    require_other(out, "--out", path, mapping)
    with searching():
        options = parse_options(**given)
        checked = read_changed(path, mapping, changes)
        print_problems(checked.report, stderr())
        checked.planner.check_options(options)
        pieces = model_as_mps(checked, options, checked.network.setting("name") or path.stem)
    opened = partial(gzip.open, compresslevel=3) if out.suffix.lower() == ".gz" else open
    with writing(out), opened(out, "wb") as file:
        file.writelines(piece.encode() for piece in pieces)
    stdout().print(plain(f"Wrote {out}."))
