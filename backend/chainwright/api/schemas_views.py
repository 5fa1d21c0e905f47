"""The documents of the API that the dashboard draws: `views.blocks`, as JSON."""

from typing import Annotated, Any, Literal

from pydantic import Field

from chainwright.api.schemas import Page, Run, Schema
from chainwright.store.models import RunState
from chainwright.views.blocks import Format, Width

Row = dict[str, Any]


class Fact(Schema):
    label: str
    value: str
    note: str


class FactsBlock(Schema):
    type: Literal["facts"] = "facts"
    facts: list[Fact]


class NoteBlock(Schema):
    type: Literal["note"] = "note"
    text: str


class Figure(Schema):
    """What `Plotly.newPlot` takes."""

    data: list[dict[str, Any]]
    layout: dict[str, Any]


class ChartBlock(Schema):
    type: Literal["chart"] = "chart"
    title: str
    figure: Figure
    note: str
    width: Width


class Column(Schema):
    key: str
    label: str
    format: Format


class ListingBlock(Schema):
    type: Literal["listing"] = "listing"
    title: str
    columns: list[Column]
    rows: list[Row] = Field(description="The first page, or all of a printable listing.")
    total: int
    note: str
    width: Width
    empty: str = Field(description="What to say if there are no rows.")
    printable: bool = Field(description="It is meant for paper, and so is drawn whole.")
    rows_url: str = Field(description="Pages, sorts and searches the rows. It may have a query.")
    csv_url: str = Field(description="Downloads the rows. It may have a query.")


Block = Annotated[FactsBlock | NoteBlock | ChartBlock | ListingBlock, Field(discriminator="type")]


class RowPage(Page[Row]):
    columns: list[Column]


class Control(Schema):
    """A choice that a view offers. Send the position of an option as the query parameter `name`."""

    name: str
    label: str
    kind: Literal["choice", "slider"]
    options: list[str]
    chosen: int


class Overview(Schema):
    blocks: list[Block]


class ViewName(Schema):
    name: str
    title: str


class View(ViewName):
    controls: list[Control]
    blocks: list[Block]


class Study(Schema):
    name: str
    title: str
    help: str
    state: RunState | None = Field(description="Null until the study is asked for.")
    run: Run | None = Field(description="The run that computes it, to follow or to stop.")
    blocks: list[Block] = Field(description="Empty until the study is done.")


class FrontPoint(Schema):
    id: str = Field(description="It stays the same while the front grows.")
    number: int = Field(description="Its place in the front as it now stands, from 1.")
    objectives: dict[str, float]
    gap: float | None
    decision: str
    balanced: bool
    within: bool = Field(description="Whether it keeps the limits that were asked for.")


class Comparison(Schema):
    base: str
    other: str
    text: str = Field(description="What going from `base` to `other` costs and buys.")


class FrontView(Schema):
    points: list[FrontPoint]
    charts: list[ChartBlock] = Field(description="The `customdata` of a mark is its point's id.")
    comparison: Comparison | None
    metrics: list[Fact]
