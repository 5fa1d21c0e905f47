"""A network small enough to check by eye.

A shop buys 10 chairs at 20. A chair takes 1 wood at 2, and 3 to make on a saw that costs 50. With
no tax and no interest the value is 200 - 20 - 30 - 50 = 100. Everything weighs 1 kg.
"""

from chainwright.network.tables import Network
from tests.planning import changed, rows

BASE = Network.from_rows(
    {
        "planner": "sustainable",
        "periods": 1,
        "periods_per_year": 1,
        "interest_rate": 0,
        "tax_rate": 0,
        "salvage_share": 0,
        "product_lifetime": 1,
    },
    sites=rows("site kind", ("Forest", "supplier"), ("Works", "plant"), ("Shop", "customer")),
    products=rows(
        "product kind weight volume price", ("Wood", "raw", 1, 0), ("Chair", "finished", 1, 0, 20)
    ),
    demand=rows("site product quantity", ("Shop", "Chair", 10)),
    supply=rows("site product capacity unit_cost", ("Forest", "Wood", 100, 2)),
    technologies=rows("technology kind install_cost unit_cost", ("Saw", "make", 50, 3)),
    recipes=rows("product technology input quantity", ("Chair", "Saw", "Wood", 1)),
    modes=rows("mode kind", ("Van", "truck")),
    lanes=rows(
        "origin destination mode distance",
        ("Forest", "Works", "Van", 10),
        ("Works", "Shop", "Van", 100),
    ),
)


def edited(network, table, position, **cells):
    """A copy with some cells of one row changed."""
    old = network.to_dict()[table]
    return changed(
        network, **{table: [row | cells if n == position else row for n, row in enumerate(old)]}
    )


def extended(network, **tables):
    """A copy with more rows."""
    old = network.to_dict()
    return changed(network, **{table: old.get(table, []) + new for table, new in tables.items()})


# Over two periods. Half of the first 10 chairs must come back, at 1 each, and 2 of them make a new
# chair for nothing. That saves 5, so all come back: 400 - 15 × 5 - 50 - 10 = 265.
LOOP = extended(
    edited(changed(BASE, {"periods": 2}), "products", 1, returns_as="Old chair", return_rate=0.5),
    products=rows("product kind weight volume price", ("Old chair", "recovered", 1, 0, 1)),
    technologies=rows("technology kind", ("Glue", "remake")),
    recipes=rows("product technology input quantity", ("Chair", "Glue", "Old chair", 2)),
    lanes=rows("origin destination mode distance", ("Shop", "Works", "Van", 100)),
)
# The works needs an area of 10. Impacts are weighed by 2: 2 × (10 + 20 + 30 + 11) = 142.
# It has 3 + 1 workers and 2 carriers, each worth 0.8 / 0.5, and the forest 0.2 carriers: 9.8.
WEIGHED = extended(
    edited(
        edited(
            BASE,
            "sites",
            1,
            min_area=10,
            max_area=10,
            workers=3,
            workers_per_area=0.1,
            gdp_index=0.5,
            working_conditions=0.8,
        ),
        "modes",
        0,
        workers_per_kg_km=0.002,
    ),
    impact_categories=rows("category weight", ("Climate", 2)),
    impacts=rows(
        "category activity amount",
        ("Climate", "area", 1),
        ("Climate", "supply", 2),
        ("Climate", "technology", 3),
        ("Climate", "transport", 0.01),
    ),
)
