import math

import numpy as np
import pytest

from chainwright.optimize.front_metrics import METRICS, front_metrics


def metrics(*points):
    return front_metrics(np.array(points, dtype=float), np.array([10.0, 10.0]), np.zeros(2))


def test_the_ideal_alone_is_perfect():
    assert metrics((10, 10)) == pytest.approx({"hypervolume": 1, "r2": 0, "amid": 0, "asns": 0})
    assert metrics((10, 10)).keys() == METRICS.keys()


def test_the_two_corners():
    # Each weighing takes the corner that falls short on its lighter objective: 0, 0.1 ... 0.5 ... 0.
    expected = {"hypervolume": 0.21 / 1.21, "r2": 2.5 / 11, "amid": 1, "asns": 0}
    assert metrics((10, 0), (0, 10)) == pytest.approx(expected)


def test_a_point_between_them_is_nearer_the_ideal():
    found = metrics((10, 0), (7, 6), (0, 10))
    assert found["amid"] == pytest.approx((1 + 0.5 + 1) / 3)
    assert found["asns"] == pytest.approx(math.sqrt(1 / 12))
    assert found["r2"] < 2.5 / 11


def test_a_gap_is_a_share_of_the_larger_value_even_where_that_is_a_negated_cost():
    ideal = np.array([0.0, -100.0, 5.0])
    points = np.array([[0.0, -125.0, 5.0]])
    assert front_metrics(points, ideal, points[0])["amid"] == pytest.approx(0.2)
