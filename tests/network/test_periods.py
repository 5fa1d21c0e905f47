"""Periods are numbers from 1, or labels that are put in order of time."""

import pytest

from chainwright.network.periods import month_name
from chainwright.network.shifting import new_last_period
from tests.network.lookups import found, lookup_of


def with_periods(*periods, **settings):
    demand = [{"period": period, "quantity": float(n)} for n, period in enumerate(periods, 1)]
    lookup = lookup_of(settings=settings, demand=demand)
    quantities = lookup.grid("demand", period=lookup.calendar).numbers("quantity")
    return lookup.calendar, quantities.tolist(), lookup.report


@pytest.mark.parametrize(
    ("periods", "length", "labels"),
    [
        ((2, 1), "period", ("1", "2")),
        (("Jan 2028", "Dec 2027"), "month", ("Dec 2027", "Jan 2028")),
        (("2027-W01", "2026-W53"), "week", ("2026-W53", "2027-W01")),
        (("Q1 2028", "2027-Q4"), "quarter", ("2027-Q4", "Q1 2028")),
        (("2027-03-08", "2027-03-01"), "week", ("2027-03-01", "2027-03-08")),
        (("2027-02-28", "2027-01-31"), "month", ("2027-01-31", "2027-02-28")),
        ((2028, 2027), "year", ("2027", "2028")),
    ],
)
def test_periods_are_ordered_in_time_and_keep_their_labels(periods, length, labels):
    calendar, quantities, report = with_periods(*periods)
    assert (calendar.length, calendar.labels) == (length, labels)
    assert (quantities, report.problems) == ([2, 1], [])


def test_the_horizon_is_the_setting_or_the_last_period_named():
    assert with_periods(3)[1] == [0, 0, 1]
    assert with_periods(1, periods=2)[1] == [1, 0]


def test_a_skipped_month_is_still_a_period_and_a_notice_says_so():
    calendar, quantities, report = with_periods("Jan 2027", "Mar 2027")
    assert (calendar.labels[1], quantities) == ("Feb 2027", [1, 0, 2])
    assert "No row names Feb 2027" in report.problems[0].message


def test_a_start_date_labels_numbered_periods():
    calendar, *_ = with_periods(2, start_date="2027-12-01", period_length="month")
    assert calendar.labels == ("Dec 2027", "Jan 2028")
    assert calendar.name(1) == "Jan 2028"
    assert with_periods(2, period_length="week")[0].name(1) == "week 2"


def test_a_single_date_is_counted_from_the_start_date():
    assert with_periods("2027-03-08", start_date="2027-03-01")[1] == [0, 1]


def test_dates_within_one_period_are_its_order_lines():
    calendar, quantities, _ = with_periods("2027-03-02", "2027-03-20", period_length="month")
    assert (calendar.labels, quantities) == (("Mar 2027",), [3])


@pytest.mark.parametrize(
    ("periods", "settings"),
    [
        ((1, 3), {"periods": 2}),
        (("Mar 2027", "Feb 2027"), {"start_date": "2027-03-01"}),
        (("Mar 2027", 1), {}),
        (("2027-W09", "Mar 2027"), {}),
    ],
    ids=["after the horizon", "before it", "a number among dates", "a month among weeks"],
)
def test_a_period_that_has_no_place_is_an_error_at_its_row(periods, settings):
    _, _, report = with_periods(*periods, **settings)
    assert found(report, "error") == [("demand", 3, "period")]


@pytest.mark.parametrize("settings", [{"periods": 10**9}, {"start_date": "9999-01-01"}])
def test_an_endless_horizon_is_refused(settings):
    assert found(with_periods(1, **settings)[2], "error") == [("settings", None, "periods")]


def _months(*names, **settings):
    return lookup_of(settings=settings, demand=[{"period": name} for name in names])


def test_months_without_a_year_begin_after_their_longest_break():
    lookup = _months("Feb", "Nov", "Dec")
    assert lookup.calendar.labels == ("Nov", "Dec", "Jan", "Feb")
    assert lookup.calendar.positions == {"Nov": 0, "Dec": 1, "Feb": 3}
    assert new_last_period(lookup.calendar) == "Mar"


def test_a_start_date_gives_months_their_year():
    assert _months("Jan", "Dec", start_date="2027-11-01").calendar.positions == {"Dec": 1, "Jan": 2}


def test_twelve_months_begin_with_the_first_named_unless_they_are_out_of_order():
    year = [month_name(number) for number in range(4, 16)]
    assert _months(*year).calendar.labels == tuple(year)
    for lookup in (_months(*sorted(year)), _months("Jan", "Feb 2027")):
        assert lookup.calendar
        assert "no year" in lookup.report.errors[0].message
