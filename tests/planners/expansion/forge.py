"""A network small enough to check by eye.

The town buys 10 pans a year for two years, at 10 each. A pan takes 2 of ore at 1, and 1 to make,
so a year earns 70. Works costs 30 to build and 5 a year, and Store 10 to build: 140 - 50 = 90.
"""

from chainwright.network.tables import Network
from tests.planning import changed, rows

SITES = rows(
    "site kind capacity opening_cost fixed_cost",
    ("Mine", "supplier"),
    ("Works", "plant", 10, 30, 5),
    ("Store", "warehouse", 100, 10),
    ("Town", "customer"),
)
LANES = rows("origin destination", ("Mine", "Works"), ("Works", "Store"), ("Store", "Town"))
FORGE = Network.from_rows(
    {"planner": "expansion", "periods": 2},
    sites=SITES,
    products=rows("product kind price", ("Ore", "raw"), ("Pan", "finished", 10)),
    demand=rows("product quantity", ("Pan", 10)),
    supply=rows("product unit_cost", ("Ore", 1)),
    recipes=rows("product input quantity", ("Pan", "Ore", 2)),
    production=rows("product unit_cost", ("Pan", 1)),
    lanes=LANES,
)


def sites(**changes):
    """The sites, with other values at those that are named."""
    return [site | changes.get(site["site"], {}) for site in SITES]


def demand(*quantities):
    return rows("product period quantity", *(("Pan", n, q) for n, q in enumerate(quantities, 1)))


def funding(*amounts):
    return rows("year amount", *enumerate(amounts, 1))


def options(*names, cost=20):
    """Each adds 10 to the capacity of Works, and 1 to its yearly cost."""
    listed = (("Works", name, 10, cost, 1) for name in names)
    return rows("site option capacity opening_cost fixed_cost", *listed)


# A line would earn 69 a year for 40. Year 1 leaves an income of 25, and 65 before investment.
GROWING = changed(
    FORGE, {"periods": 3}, demand=demand(20, 20, 20), options=options("Line", cost=40)
)
