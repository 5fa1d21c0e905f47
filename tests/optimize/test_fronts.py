import itertools

import numpy as np
import pytest

from benchmarks.knapsack_front import exact_front
from chainwright.optimize.epsilon import Answer, EpsilonFront, Point
from chainwright.optimize.search import Clock, Search


def efficient(points):
    return {
        tuple(p)
        for p in points.tolist()
        if not ((points >= p).all(axis=1) & (points > p).any(axis=1)).any()
    }


@pytest.mark.parametrize(("objectives", "seed"), [(2, 0), (2, 1), (3, 2), (3, 3)])
def test_the_exact_front_is_that_of_trying_everything(objectives, seed):
    random = np.random.default_rng(seed)
    profits, sizes = (1.0 * random.integers(1, 30, (rows, 10)) for rows in (objectives, 2))
    room, every = sizes.sum(axis=1) / 2, np.array(list(itertools.product((0, 1), repeat=10)))
    assert exact_front(profits, sizes, room) == efficient(
        every[(every @ sizes.T <= room).all(axis=1)] @ profits.T
    )


def engine_over(points, times_out=lambda cell: False):
    """An engine on a plain list of points, and the cells that it asks for."""
    points, asked = np.array(points, dtype=float), []

    def solve(cell):
        asked.append(cell)
        kept = points[(points >= cell.floors).all(axis=1)]
        if times_out(cell) or not len(kept):
            return Answer(infeasible=not times_out(cell))
        return Answer(
            Point(kept[np.argmax(kept[:, cell.objective] + kept @ cell.bonus)], None), proven=True
        )

    front = EpsilonFront(points.shape[1], solve, Search(Clock(60), maximise=True))
    assert front.find_payoff(60)
    asked.clear()
    return front, asked


def found(front):
    return {tuple(point.values) for point in front.points}


def test_the_payoff_table_breaks_ties():
    front, _ = engine_over([(9, 1), (9, 2), (1, 9), (3, 9)])
    assert front.payoff.tolist() == [[9, 2], [3, 9]]
    assert found(front) == {(9, 2), (3, 9)}


def test_a_point_answers_every_cell_that_it_keeps():
    front, asked = engine_over([(9, 0), (8, 90), (0, 100)])
    front.fill(front.even_levels(101), spread=False)
    assert (len(asked), front.unsettled, front.cells_done) == (3, 0, 101)


def test_a_time_out_does_not_end_a_row():
    front, _ = engine_over([(9, 0), (7, 3), (5, 6), (0, 9)], lambda cell: 2 < cell.floors[1] < 4)
    front.fill(front.even_levels(4), spread=False)
    assert (5, 6) in found(front)
    assert front.unsettled == 1


def test_a_point_below_the_payoff_tables_nadir_is_found():
    front, _ = engine_over([(9, 5, 5), (5, 9, 5), (5, 5, 9), (8, 1, 8)])
    front.fill(front.even_levels(5))
    assert (8, 1, 8) in found(front)


def test_an_objective_with_no_range_does_no_harm():
    front, _ = engine_over([(9, 0, 1), (5, 0, 5), (1, 0, 9)])
    front.fill(front.even_levels(5))
    assert len(front.points) == 3


def test_the_middle_of_the_front_comes_before_its_quarters():
    front, asked = engine_over([(8 - n, n) for n in range(9)])
    front.fill(front.even_levels(9))
    assert [round(cell.floors[1]) for cell in asked[1:4]] == [4, 2, 6]
