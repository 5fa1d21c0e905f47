"""A plan as the views read it."""

from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.tables import flows_in, open_in, runs_in
from chainwright.planners.planner import Shown
from chainwright.planners.rows import array_of, numbered


class Activity:
    """Amounts are by site, product and period."""

    def __init__(self, shown: Shown[Distribution]) -> None:
        self.data = data = shown.data
        tables = shown.plan.tables
        keys = {"product": data.products, "period": numbered(data.periods)}
        self.flows = flows_in(data, tables)
        self.runs = runs_in(data, tables)
        self.plant_open = open_in(data.plants, tables)
        self.warehouse_open = open_in(data.warehouses, tables)
        self.made = self.flows.made
        self.work = self.made * data.workload
        self.shipped = self.flows.outbound.sum(axis=1)
        self.delivered = self.flows.outbound.sum(axis=0) + self.flows.direct.sum(axis=0)
        self.stock = array_of(tables["stock"], site=data.warehouses, **keys)
        self.short = array_of(tables.get("shortages", []), site=data.customers, **keys)
