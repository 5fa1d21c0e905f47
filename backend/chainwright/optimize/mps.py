"""Writes a model as free MPS, which any MIP solver reads."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from chainwright.arrays import Array, Floats
from chainwright.optimize.model import ABSENT, Family, Model
from chainwright.optimize.program import Program

_LONGEST_LABEL = 48  # four of them stay within the 255 characters that solvers allow a name
_LINES_AT_ONCE = 200_000
_OBJECTIVE = "objective"


def _safe(label: str) -> str:
    in_ascii = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9.]+", "_", in_ascii).strip("_")[:_LONGEST_LABEL]


def _distinct(labels: Sequence[str]) -> Array:
    """A label of which nothing is left, or that another has taken, gets its position."""
    taken: dict[str, None] = {}
    for position, label in enumerate(map(_safe, labels), 1):
        taken[label if label and label not in taken else f"{label}#{position}"] = None
    return np.array(list(taken), dtype=object)


def _names(count: int, families: list[Family], axes: Mapping[str, Array], other: str) -> Array:
    names = np.full(count, "", dtype=object)
    for family in families:
        present = np.atleast_1d(family.numbers != ABSENT)
        numbers, cells = np.atleast_1d(family.numbers)[present], np.nonzero(present)
        if family.axes:
            keys = [axes[axis][cell] for axis, cell in zip(family.axes, cells, strict=True)]
            names[numbers] = [f"{family.name}({','.join(key)})" for key in zip(*keys, strict=True)]
        elif family.numbers.ndim:
            names[numbers] = [f"{family.name}({n})" for n in range(1, len(numbers) + 1)]
        else:
            names[numbers] = family.name
    unnamed = np.flatnonzero(names == "")
    names[unnamed] = [f"{other}{number}" for number in unnamed.tolist()]
    return names


def _written(values: Floats) -> Array:
    distinct, position = np.unique(values + 0.0, return_inverse=True)
    texts = [repr(value).removesuffix(".0") for value in distinct.tolist()]
    return np.array(texts, dtype=object)[position]


def _lines(start: str, *fields: Array) -> Iterator[str]:
    for first in range(0, len(fields[0]), _LINES_AT_ONCE):
        part = (field[first : first + _LINES_AT_ONCE].tolist() for field in fields)
        yield start + f"\n{start}".join(map(" ".join, zip(*part, strict=True))) + "\n"


def _columns(program: Program, rows: Array, columns: Array) -> Iterator[str]:
    # A column exists only if it has a line, so one that is in no row states its cost of 0.
    unseen = np.bincount(program.columns, minlength=len(columns)) == 0
    priced = np.flatnonzero((program.cost != 0) | unseen)
    column = np.concatenate([priced, program.columns])
    row = np.concatenate([np.full(len(priced), len(rows)), program.rows])
    value = np.concatenate([program.cost[priced], program.coefficients])
    order, rows = np.argsort(column, kind="stable"), np.append(rows, _OBJECTIVE)
    for whole in (False, True):
        if len(at := order[program.whole[column[order]] == whole]):
            yield " first 'MARKER' 'INTORG'\n" * whole
            yield from _lines(" ", columns[column[at]], rows[row[at]], _written(value[at]))
            yield " last 'MARKER' 'INTEND'\n" * whole


def _bounds(program: Program, columns: Array) -> Iterator[str]:
    lower, upper = program.lower, program.upper
    fixed, free = lower == upper, np.isinf(lower) & np.isinf(upper)
    yield from _lines(" FR bound ", columns[free])
    yield from _lines(" MI bound ", columns[np.isinf(lower) & ~free])
    # Some solvers take a whole column without a bound for yes or no.
    yield from _lines(" PL bound ", columns[program.whole & np.isinf(upper) & ~free])
    for kind, values, given in (
        ("FX", lower, fixed),
        ("LO", lower, np.isfinite(lower) & (lower != 0) & ~fixed),
        ("UP", upper, np.isfinite(upper) & ~fixed),
    ):
        yield from _lines(f" {kind} bound ", columns[given], _written(values[given]))


def mps(model: Model, labels: Mapping[str, Sequence[str]], title: str) -> Iterator[str]:
    """The file, piece by piece. `labels` has the names along each axis of the model's families."""
    program, axes = model.program(), {axis: _distinct(names) for axis, names in labels.items()}
    lower, upper = program.row_lower, program.row_upper
    rows = _names(len(lower), model.named_rows(), axes, "row")
    columns = _names(model.size, model.named_columns(), axes, "column")
    yield f"NAME {_safe(title) or 'chainwright'}\n"
    yield "OBJSENSE\n    MAX\n" * program.maximise
    yield f"ROWS\n N {_OBJECTIVE}\n"
    yield from _lines(" ", np.select([lower == upper, np.isinf(lower)], ["E", "L"], "G"), rows)
    yield "COLUMNS\n"
    yield from _columns(program, rows, columns)
    yield "RHS\n"
    # The format has the objective's constant on the right side, and so negated.
    sides = np.append(np.where(np.isinf(lower), upper, lower), -program.offset)
    yield from _lines(
        " side ", np.append(rows, _OBJECTIVE)[sides != 0], _written(sides[sides != 0])
    )
    if (ranged := np.isfinite(upper - lower) & (lower != upper)).any():
        yield "RANGES\n"
        yield from _lines(" range ", rows[ranged], _written((upper - lower)[ranged]))
    yield "BOUNDS\n"
    yield from _bounds(program, columns)
    yield "ENDATA\n"
