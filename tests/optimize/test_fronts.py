import itertools
from concurrent.futures import Future
from threading import Timer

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


def engine_over(points, times_out=lambda cell: False, helper=None):
    """An engine on a plain list of points, and the cells that it asks for."""
    points, asked = np.array(points, dtype=float), []

    def best(cell):
        kept = points[(points >= cell.floors).all(axis=1)]
        if times_out(cell) or not len(kept):
            return Answer(infeasible=not times_out(cell), cut_short=times_out(cell))
        return Answer(
            Point(kept[np.argmax(kept[:, cell.objective] + kept @ cell.bonus)], None), proven=True
        )

    def solve(cell):
        asked.append(cell)
        return best(cell)

    offer = helper and (lambda cell: helper(best(cell)))
    front = EpsilonFront(points.shape[1], solve, Search(Clock(60), maximise=True), offer)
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


LINE = [(8 - n, n) for n in range(9)]


def test_cells_that_ran_out_of_time_get_the_time_that_is_left():
    front, asked = engine_over(LINE, lambda cell: 2.5 < cell.floors[1] < 3.5 and cell.seconds < 30)
    front.fill(front.even_levels(9))
    assert (front.unsettled, front.cells_done) == (1, 9)
    asked.clear()
    front.retry()
    assert (front.unsettled, found(front)) == (0, set(LINE))
    assert {round(cell.floors[1]) for cell in asked} == {3}


def test_a_plan_without_a_proof_settles_nothing_and_undoes_no_proof():
    front, asked = engine_over(LINE)
    front.learn(np.array([-np.inf, 6]), Answer(Point(np.array([2.0, 6]), None), proven=True))
    front.learn(np.array([-np.inf, 2]), Answer(Point(np.array([1.0, 7]), None), cut_short=True))
    front.fill(np.arange(9.0)[None])
    assert front.unsettled == 5
    front.retry()
    assert sorted(cell.floors[1] for cell in asked) == [0, 1, 2, 3, 4, 5, 7, 8]
    assert found(front) == set(LINE)


def test_a_method_that_has_no_more_to_give_is_not_asked_again():
    front, asked = engine_over(LINE)
    front.learn(np.full(2, -np.inf), Answer(Point(np.array([0.0, 8]), None)))
    front.fill(front.even_levels(9))
    front.retry()
    assert (asked, front.unsettled) == ([], 9)


def test_the_payoff_table_is_recalled_from_the_points():
    front, _ = engine_over([(9, 5, 5), (9, 4, 6), (5, 9, 5), (5, 5, 9), (8, 1, 8)])
    payoff = front.payoff.tolist()
    front.fill(front.even_levels(5))
    front.recall_payoff()
    assert front.payoff.tolist() == payoff


@pytest.mark.parametrize("seed", range(4))
def test_the_front_is_the_same_whether_helpers_answer_vanish_or_never_come(seed):
    random = np.random.default_rng(seed)
    points = random.integers(0, 12, (40, 3))
    points[:, 0] = 100 * (24 - points[:, 1:].sum(axis=1)) + random.permutation(40)
    fates = itertools.cycle(["answers", "vanishes", "answers", "answers", "never comes"])

    def helper(answer):
        future, fate = Future(), next(fates)
        if fate != "never comes":
            future.set_running_or_notify_cancel()
            Timer(0.001, future.set_result, [answer if fate == "answers" else None]).start()
        return future

    front, _ = engine_over(points, helper=helper)
    front.fill([np.arange(12.0)] * 2)
    assert (found(front), front.unsettled) == (efficient(points), 0)


def test_without_helpers_every_offer_is_taken_back():
    offers = []
    front, asked = engine_over(LINE, helper=lambda _: offers.append(Future()) or offers[-1])
    front.fill(front.even_levels(9))
    assert (len(asked), found(front)) == (9, set(LINE))
    assert offers and all(offer.cancelled() for offer in offers)
