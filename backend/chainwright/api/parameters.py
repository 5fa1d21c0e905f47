"""The query parameters that several calls share."""

from dataclasses import dataclass, fields
from typing import Annotated, Any, Literal

from fastapi import Depends, HTTPException, Query, Request
from pydantic import BaseModel, ConfigDict, Field

PAGE_SIZE = 50


@dataclass(frozen=True)
class Paging:
    offset: Annotated[int, Query(ge=0, lt=2**31, description="The items to skip.")] = 0
    limit: Annotated[int, Query(ge=1, le=1000, description="The most items to give.")] = PAGE_SIZE

    def around(self, items: list[Any], total: int) -> dict[str, Any]:
        return {"items": items, "total": total, "offset": self.offset, "limit": self.limit}


@dataclass(frozen=True)
class Sorting:
    sort: Annotated[str | None, Query(description="The key of the column to sort by.")] = None
    descending: bool = False
    search: Annotated[str, Query(max_length=200, description="Text that a cell must hold.")] = ""


class FrontChoices(BaseModel):
    """How a front is looked at. The limits narrow what is shown, and not what is searched."""

    model_config = ConfigDict(allow_inf_nan=False)

    chart: Literal["pairs", "3d", "parallel"] = "pairs"
    min_npv: float | None = None
    max_environment: float | None = None
    min_social: float | None = None
    base: str = Field("", description="The id of the point to compare from.")
    other: str = Field("", description="The id of the point to compare it with.")


Choices = frozenset[tuple[str, int]]
_RESERVED = {field.name for shared in (Paging, Sorting) for field in fields(shared)}


def _choices(request: Request) -> Choices:
    """A view's controls have names of its own making, so any other parameter is one of them."""
    given = {name: text for name, text in request.query_params.items() if name not in _RESERVED}
    for name, text in given.items():
        if not (text.isdecimal() and len(text) < 10):
            raise HTTPException(422, f"{name}: give the position of an option, counted from 0.")
    return frozenset((name, int(text)) for name, text in given.items())


Paged = Annotated[Paging, Depends()]
Sorted = Annotated[Sorting, Depends()]
Chosen = Annotated[Choices, Depends(_choices)]

# `Chosen`, for the OpenAPI document: an object whose members are spread over the query.
CONTROLS_DOCUMENTED = {
    "parameters": [
        {
            "name": "controls",
            "in": "query",
            "description": "The position of the chosen option of each control, as in `scenario=2`.",
            "style": "form",
            "explode": True,
            "schema": {"type": "object", "additionalProperties": {"type": "integer", "minimum": 0}},
        }
    ]
}
