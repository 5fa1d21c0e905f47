"""The documents of a comparison, beside its plain figures."""

from pydantic import Field

from chainwright.analysis.verdicts import Verdict
from chainwright.api.schemas import Schema
from chainwright.api.schemas_views import Block, Control


class ComparisonView(Schema):
    verdict: Verdict
    labels: list[str] = Field(description="What each run is called here.")
    currency: str
    unit: str
    controls: list[Control]
    blocks: list[Block]


class Partner(Schema):
    runs: list[str] = Field(description="The ids to compare: only the run's own, if it is alone.")
    title: str = Field(description="What the other run is to this one, as in “the base”.")
