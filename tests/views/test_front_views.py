import pytest

from chainwright.planners import get_planner
from chainwright.views.front_charts import CHARTS, parallel
from chainwright.views.fronts import shown_front
from chainwright.views.objectives import trade
from chainwright.wording import Units

OBJECTIVES, EUROS = get_planner("sustainable").objectives, Units("EUR")


def values(*numbers):
    return dict(zip(("npv", "environment", "social"), numbers, strict=True))


def shown(*points, **limits):
    plan = {
        "gap": 0.0,
        "optimised": "npv",
        "summary": "Use 2 plants. Net present value €1, proven.",
    }
    front = {"points": [plan | {"objectives": p} for p in points], "balanced": len(points) // 2}
    return shown_front(OBJECTIVES, EUROS, front, limits)


THREE = (values(500_000, 100, 10), values(380_000, 82, 10), values(0, 70, 30))


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (*THREE[:2], "€120,000 less net present value buys 18% less environmental impact."),
        (*THREE[1::-1], "22% more environmental impact buys €120,000 more net present value."),
        (
            values(9, 1, 0),
            values(8, 2, 5),
            "€1 less net present value and 100% more environmental impact buy 5 more social benefit.",
        ),
        (THREE[0], THREE[0], "They are the same on every count."),
    ],
)
def test_a_trade_is_put_in_words(before, after, words):
    assert trade(OBJECTIVES, before, after, EUROS) == words


def test_a_limit_is_a_floor_or_a_cap_as_its_objective_asks():
    front = shown(*THREE, npv=1, environment=82)
    assert [point.within for point in front.points] == [False, True, False]
    assert front.points[0].decision == "Use 2 plants."


def test_the_best_is_at_the_top_of_every_parallel_axis():
    lines = {line.customdata[0]: line.y for line in parallel(shown(*THREE))[0].figure.data}
    assert (lines["0"], lines["2"]) == ((1, 0, 0), (0, 1, 1))


@pytest.mark.parametrize("chart", CHARTS)
@pytest.mark.parametrize("count", [1, 3])
def test_every_point_is_drawn_even_outside_the_limits(chart, count):
    for drawn in CHARTS[chart](shown(*THREE[:count], npv=400_000), ()):
        assert len({mark for trace in drawn.figure.data for mark in trace.customdata}) == count
