"""The files that commands write."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from chainwright.cli.outcome import CommandError


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"{path} cannot be written: {str(error.strerror).lower()}.") from None


def require_other(path: Path, flag: str, *inputs: Path | None) -> None:
    if path.resolve() in (given.resolve() for given in inputs if given):
        raise CommandError(f"{path} is one of the inputs. Give {flag} another name.")


def require_writable(path: Path, endings: Collection[str], flag: str = "--out") -> None:
    """Refuses a file that could not be written, before any time is spent on its content."""
    if path.suffix.lower() not in endings:
        raise CommandError(f"{flag} must end in {' or '.join(endings)}, and {path} does not.")
    with writing(path):
        if path.is_dir():
            raise CommandError(f"{path} is a folder. Give {flag} the name of a file.")
        if not path.parent.is_dir():
            raise CommandError(f"{path} cannot be written: there is no folder {path.parent}.")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise CommandError(f"{path} cannot be written: permission denied.")
