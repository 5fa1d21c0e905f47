"""The blocks of a view, an overview or a study, made ready to send."""

from collections.abc import Mapping, Sequence
from urllib.parse import urlencode

from fastapi import HTTPException, Response
from pydantic_core import from_json

from chainwright import files
from chainwright.api import schemas_views as schemas
from chainwright.api.downloads import download
from chainwright.api.listings import SortableListing
from chainwright.api.parameters import PAGE_SIZE, Paging, Sorting
from chainwright.views.atlas import towns_by_size
from chainwright.views.blocks import Block, Chart, Control, Facts, Listing, Note
from chainwright.views.theme import figure


def chart_block(chart: Chart) -> schemas.ChartBlock:
    drawn = from_json(chart.figure.to_json(validate=False))
    return schemas.ChartBlock(title=chart.title, figure=drawn, note=chart.note, width=chart.width)


def load_ahead() -> None:
    """Plotly's parts and the towns load on first use, which would hold up the first map."""
    chart_block(Chart("", figure([{"type": "scatter"}, {"type": "bar"}, {"type": "scattergeo"}])))
    towns_by_size()


def row_page(table: SortableListing, sorting: Sorting, paging: Paging) -> schemas.RowPage:
    part = slice(paging.offset, paging.offset + paging.limit)
    rows, total = table.rows(sorting.sort, sorting.descending, sorting.search, part)
    return schemas.RowPage.model_validate(
        {"columns": table.listing.columns, **paging.around(rows, total)}
    )


def csv_download(table: SortableListing, sorting: Sorting, network_name: str) -> Response:
    listing = table.listing
    rows, _ = table.rows(sorting.sort, sorting.descending, sorting.search)
    cells = ([row.get(column.key) for column in listing.columns] for row in rows)
    content = files.csv_bytes([column.label for column in listing.columns], cells)
    return download(content, f"{network_name} - {listing.title}", "csv")


class Board:
    """A listing is known by its position among the blocks."""

    def __init__(self, blocks: Sequence[Block], controls: Sequence[Control] = ()) -> None:
        self.controls = [schemas.Control.model_validate(control) for control in controls]
        self._blocks = [self._prepared(block) for block in blocks]

    @staticmethod
    def _prepared(block: Block) -> schemas.Block | SortableListing:
        match block:
            case Facts():
                return schemas.FactsBlock.model_validate(block)
            case Note():
                return schemas.NoteBlock.model_validate(block)
            case Chart():
                return chart_block(block)
            case Listing():
                return SortableListing(block)

    def blocks(self, path: str) -> list[schemas.Block]:
        """`path` is where this board is served, and its listings below it."""
        choices = {control.name: control.chosen for control in self.controls}
        return [
            _listing_block(block.listing, f"{path}/listings/{position}", choices)
            if isinstance(block, SortableListing)
            else block
            for position, block in enumerate(self._blocks)
        ]

    def listing(self, position: int) -> SortableListing:
        block = self._blocks[position] if 0 <= position < len(self._blocks) else None
        if not isinstance(block, SortableListing):
            raise HTTPException(404, f"Block {position} is not a listing.")
        return block


def _listing_block(listing: Listing, path: str, choices: Mapping[str, int]) -> schemas.ListingBlock:
    query = f"?{urlencode(choices)}" if choices else ""
    return schemas.ListingBlock.model_validate(
        {
            **vars(listing),
            "rows": listing.rows if listing.printable else listing.rows[:PAGE_SIZE],
            "total": len(listing.rows),
            "rows_url": f"{path}/rows{query}",
            "csv_url": f"{path}/csv{query}",
        }
    )
