"""Blank keys, specificity, clashes and order lines."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chainwright.network.problems import InvalidNetwork
from tests.network.lookups import found, lookup_of, rows

AXES = {"site": ["A", "B"], "product": ["x", "y"]}


def spread(table, column, *cells):
    lookup = lookup_of(**{table: rows(f"site product {column}", *cells)})
    return lookup.grid(table, **AXES).numbers(column).tolist(), lookup.report


def test_a_blank_key_means_all_and_the_more_specific_row_wins():
    values, report = spread(
        "supply", "unit_cost", ("A", "y", 3.0), (None, None, 1.0), ("A", None, 2.0)
    )
    assert (values, report.problems) == ([[2, 3], [1, 1]], [])


def test_a_blank_value_falls_through_to_a_less_specific_row_and_then_the_default():
    values, _ = spread("supply", "capacity", ("A", None, 2.0), ("A", "x", None), ("B", "x", None))
    assert values == [[2, 2], [math.inf, math.inf]]


@pytest.mark.parametrize("second", [("A", None, 2.0), (None, "x", 2.0)])
def test_equally_specific_rows_that_differ_are_an_error_that_names_both(second):
    _, report = spread("supply", "unit_cost", ("A", None, 1.0), second)
    assert found(report, "error") == [("supply", 3, "unit_cost")]
    assert "Rows 2 and 3" in report.errors[0].message


def test_a_more_specific_row_settles_an_overlap():
    values, report = spread(
        "supply", "unit_cost", ("A", None, 1.0), (None, "x", 2.0), ("A", "x", 3.0)
    )
    assert (values, report.valid) == ([[3, 1], [2, 0]], True)


def test_demand_rows_with_the_same_keys_are_added_up_with_a_notice():
    values, report = spread("demand", "quantity", ("A", "x", 1.0), ("B", "y", 5.0), ("A", "x", 1.0))
    assert values == [[2, 0], [0, 5]]
    assert found(report, "notice") == [("demand", 4, "quantity")]


def test_demand_with_a_blank_key_applies_in_full_to_each_with_a_notice():
    values, report = spread("demand", "quantity", (None, "x", 4.0))
    assert values == [[4, 0], [4, 0]]
    assert "each of the 2 customers" in report.problems[0].message


def test_only_cells_with_a_row_are_listed():
    grid = lookup_of(supply=[{"site": "B"}, {"site": "Elsewhere"}]).grid("supply", **AXES)
    assert grid.listed.tolist() == [[False, False], [True, True]]


def test_a_flag_lands_on_the_row_that_gave_the_value():
    lookup = lookup_of(supply=rows("site unit_cost", (None, 1.0), ("B", 9.0)))
    grid = lookup.grid("supply", **AXES)
    grid.flag("warning", grid.numbers("unit_cost") > 5, "unit_cost", "Dear.", "")
    assert found(lookup.report, "warning") == [("supply", 3, "unit_cost")]


def test_a_grid_beyond_the_limit_is_refused():
    names = [str(number) for number in range(1000)]
    with pytest.raises(InvalidNetwork, match="1,000,000,000 cells"):
        lookup_of().grid("demand", site=names, product=names, scenario=names)


keys = [st.sampled_from([None, *names]) for names in AXES.values()]


@settings(max_examples=100, deadline=None)
@given(st.dictionaries(st.tuples(*keys), st.sampled_from([None, 1.0, 2.0]), min_size=1))
def test_the_arrays_agree_with_the_rule_applied_cell_by_cell(given):
    given = {key: value for key, value in given.items() if any(key) or value}
    values, report = spread("supply", "unit_cost", *((*key, v) for key, v in given.items()))
    expected = []
    for site, item in product(*AXES.values()):
        ranks = ([(site, item)], [(site, None), (None, item)], [(None, None)])
        offers = ({given.get(key) for key in rank} - {None} for rank in ranks)
        expected.append(next(filter(None, offers), {0.0}))
    assert report.valid == all(len(offer) == 1 for offer in expected)
    assert all(value in offer for value, offer in zip(np.ravel(values), expected, strict=True))
