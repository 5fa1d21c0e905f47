import random
from collections import Counter

from chainwright.network.differences import RowChange, Total, differences
from chainwright.network.problems import Report
from chainwright.network.tables import Network
from chainwright.network.updating import updated


def demand(*rows, columns=("site", "quantity"), **settings):
    return Network.from_rows(settings, demand=[dict(zip(columns, r, strict=True)) for r in rows])


def merged(base, update):
    report = Report()
    return list(updated(base, update, "merge", report).tables["demand"].rows()), report


def test_rows_are_matched_by_key_whatever_their_order():
    before = demand(("A", 1.0), ("B", 2.0), ("C", 3.0), unit="kg")
    after = demand(("D", 9.0), ("B", 5.0), ("A", 1.0), unit="t")
    settings, table = differences(before, after)
    assert settings.rows == [
        RowChange("changed", {"setting": "unit"}, {"value": "kg"}, {"value": "t"})
    ]
    assert table.rows == [
        RowChange("changed", {"site": "B"}, {"quantity": 2}, {"quantity": 5}),
        RowChange("added", {"site": "D"}, {}, {"quantity": 9}),
        RowChange("removed", {"site": "C"}, {"quantity": 3}, {}),
    ]
    assert (table.unchanged, table.totals) == (1, [Total("Total demand", 6, 15)])
    assert differences(before, demand(("C", 3.0), ("A", 1.0), ("B", 2.0), unit="kg")) == []


def test_the_listed_changes_turn_one_table_into_the_other():
    draw = random.Random(7)
    for _ in range(200):
        old, new = (
            [(draw.choice("ABCD"), float(draw.randrange(3))) for _ in range(draw.randrange(8))]
            for _ in range(2)
        )
        rows = Counter(old)
        for table in differences(demand(*old), demand(*new)):
            for row in table.rows:
                rows.subtract((row.key["site"], value) for value in row.before.values())
                rows.update((row.key["site"], value) for value in row.after.values())
            assert table.unchanged == (Counter(old) & Counter(new)).total()
        assert rows == Counter(new)


def test_all_changes_are_counted_and_the_first_are_listed():
    before, after = (demand(*((f"S{n}", amount) for n in range(1000))) for amount in (1.0, 2.0))
    (table,) = differences(before, after, listed=3)
    assert (table.changed, len(table.rows)) == (1000, 3)


def test_a_row_for_all_sites_has_no_total_and_scenarios_have_their_own():
    assert differences(demand((None, 1.0)), demand(("A", 2.0)))[0].totals == []
    columns = ("site", "scenario", "quantity")
    before, after = (
        demand(("A", "Wet", 1.0), ("A", "Dry", dry), columns=columns) for dry in (2.0, 4.0)
    )
    assert differences(before, after)[0].totals == [
        Total("Total demand, Wet", 1, 1),
        Total("Total demand, Dry", 2, 4),
    ]


def test_a_merge_keeps_other_rows_and_values():
    base = demand(("A", 1.0, 7.0), ("B", 2.0, 8.0), columns=("site", "quantity", "shortage_cost"))
    assert merged(base, demand(("C", 3.0), ("B", 5.0)))[0] == [
        {"site": "A", "quantity": 1, "shortage_cost": 7},
        {"site": "B", "quantity": 5, "shortage_cost": 8},
        {"site": "C", "quantity": 3},
    ]


def test_new_order_lines_replace_the_old_but_a_new_cost_keeps_them():
    base = demand(("A", 1.0), ("A", 2.0))
    assert merged(base, demand(("A", 9.0)))[0] == [{"site": "A", "quantity": 9}]
    rows, _ = merged(base, demand(("A", 4.0), columns=("site", "shortage_cost")))
    assert [(row["quantity"], row["shortage_cost"]) for row in rows] == [(1, 4), (2, 4)]


def test_a_period_spelt_otherwise_is_the_same_period():
    columns = ("site", "period", "quantity")
    base = demand(
        ("A", "Feb 2027", 1.0), ("A", "Mar 2027", 2.0), columns=columns, planner="distribution"
    )
    rows, _ = merged(base, demand(("A", "2027-03", 5.0), columns=columns))
    assert [(row["period"], row["quantity"]) for row in rows] == [("Feb 2027", 1), ("Mar 2027", 5)]


def test_a_missing_key_is_implied_only_if_it_has_one_value():
    columns, update = ("site", "product", "quantity"), demand(("A", 5.0))
    rows, report = merged(demand(("A", "Milk", 1.0), columns=columns), update)
    assert (rows, report.valid) == ([{"site": "A", "product": "Milk", "quantity": 5}], True)
    _, report = merged(demand(("A", "Milk", 1.0), ("A", "Oats", 1.0), columns=columns), update)
    assert [error.column for error in report.errors] == ["product"]
