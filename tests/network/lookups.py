"""Small networks, as a planner sees them."""

from chainwright.network.lookup import Lookup
from chainwright.network.problems import Report
from chainwright.network.tables import Network


def lookup_of(planner="distribution", settings=None, **tables):
    return Lookup(Network.from_rows(settings or {}, **tables), planner, Report())


def rows(columns, *cells):
    return [dict(zip(columns.split(), row, strict=True)) for row in cells]


def found(report, severity):
    return [(p.sheet, p.row, p.column) for p in report.ordered() if p.severity == severity]
