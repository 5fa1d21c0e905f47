"""The parts of a view. The dashboard and the HTML report draw these, and know no planner."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

# "money" and "quantity" take the network's currency and unit; a "percent" cell is a fraction.
Format = Literal["text", "number", "money", "quantity", "percent", "yes_no"]
Width = Literal["full", "wide", "half", "narrow"]  # 1, 2/3, 1/2 and 1/3 of the page


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Facts:
    """A row of headline figures."""

    facts: list[Fact]


@dataclass(frozen=True)
class Note:
    """A paragraph of plain text."""

    text: str


@dataclass(frozen=True)
class Chart:
    title: str
    figure: Any  # a plotly Figure, whose layout has its height
    note: str = ""
    width: Width = "full"


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    format: Format = "text"


@dataclass(frozen=True)
class Listing:
    """A table. It may be long: whoever draws it sorts and pages it."""

    title: str
    columns: list[Column]
    rows: list[dict[str, Any]]
    note: str = ""
    width: Width = "full"
    empty: str = "Nothing to list."
    printable: bool = False  # meant for paper, and so drawn whole


Block = Facts | Note | Chart | Listing


@dataclass(frozen=True)
class Control:
    """A choice that a view offers. Its value is the position of an option."""

    name: str
    label: str
    kind: Literal["choice", "slider"]
    options: list[str]
    chosen: int


@dataclass
class Controls:
    """The viewer's choices. A view offers a control by asking for its value."""

    given: Mapping[str, int] = field(default_factory=dict)
    offered: list[Control] = field(default_factory=list)

    def pick(
        self,
        name: str,
        label: str,
        options: Sequence[str],
        *,
        slider: bool = False,
        default: int = 0,
    ) -> int:
        chosen = self.given.get(name, default)
        chosen = chosen if 0 <= chosen < len(options) else default
        if len(options) > 1:
            kind: Literal["choice", "slider"] = "slider" if slider else "choice"
            self.offered.append(Control(name, label, kind, list(options), chosen))
        return chosen


@dataclass(frozen=True)
class View:
    """One tab of a plan. Each planner's `figures` module lists its own as VIEWS."""

    name: str
    title: str
    build: Callable[[Any, Controls], list[Block]]  # from a planner's `Shown`
