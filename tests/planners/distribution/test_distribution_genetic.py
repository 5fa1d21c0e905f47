from itertools import pairwise

import numpy as np
import pytest

from chainwright.engine.checking import check
from chainwright.network.tables import Network
from chainwright.optimize.search import Clock, Search
from chainwright.planners.distribution.evaluate import evaluate
from chainwright.planners.distribution.genetic.chromosomes import Encoding, offspring, roulette
from chainwright.planners.distribution.genetic.decoder import Decoder
from chainwright.planners.distribution.tables import plan_tables
from tests.planning import changed, generated, reference, rows, solved

METHODS = ["hlrga", "hga", "annealing"]


def awkward(seed):
    """Sparse lanes, workloads, tight warehouses, every kind of stock, and some shortage costs."""
    random, network = np.random.default_rng(seed), generated("distribution", "S4", seed)
    tables, products = network.to_dict(), ["P1", "P2"]
    return changed(
        network,
        products=[{"product": product} for product in products],
        sites=[s | {"capacity": 250} if s["kind"] == "warehouse" else s for s in tables["sites"]],
        lanes=[lane for lane in tables["lanes"] if random.random() < 0.7],
        production=[
            row | {"product": product, "workload": random.choice([0, 0.6, 1.2]).item()}
            for row in tables["production"]
            for product in products
        ],
        storage=[
            row
            | {"min_stock": 10, "max_stock": 60, "initial_stock": 80 * int(random.random() < 0.2)}
            for row in tables["storage"]
        ],
        demand=[
            row | {"product": products[n % 2], "shortage_cost": None if n % 5 else 20}
            for n, row in enumerate(tables["demand"])
        ],
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_decoder_and_the_evaluator_agree_on_any_chromosome(seed):
    data, random = check(awkward(seed)).data, np.random.default_rng(seed)
    decoder, sound = Decoder(data, Search(Clock(60))), 0
    for _ in range(30):
        genes, prices = decoder.encoding.drawn(random, 0.85, 0.7), 5 * random.random((3, 3))
        plan = decoder.decode(genes, prices, with_flows=True)
        audit = evaluate(data, plan_tables(data, plan.flows))
        if not plan.broken:
            assert (audit.violations, audit.objective) == ([], pytest.approx(plan.cost))
            sound += 1
    assert sound


def test_children_are_permutations_segment_by_segment():
    encoding, random = Encoding(check(awkward(0)).data), np.random.default_rng(0)
    parents = np.array([encoding.drawn(random, 0.5, 0.5) for _ in range(2)])
    for _ in range(100):
        child = offspring(parents, np.ones(2), encoding.edges, random)
        for start, end in pairwise(encoding.edges):
            assert sorted(child[start:end]) == list(range(end - start))


def test_the_roulette_favours_cheap_members():
    random = np.random.default_rng(0)
    picks = [roulette(np.array([1.0, 3.0, 4.0]), random) for _ in range(2000)]
    assert np.bincount(picks, minlength=3) / 2000 == pytest.approx([0.75, 0.25, 0], abs=0.04)


@pytest.mark.parametrize(("name", "optimum"), [("S1", 20099.44), ("S6", 86570.31)])
def test_hlrga_comes_close_to_the_optimum(name, optimum):
    plan = solved(reference(f"distribution-{name}"), "hlrga", iterations=20)
    assert optimum - 0.01 <= plan.objective <= 1.015 * optimum


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_gives_one_plan_and_no_bound(method):
    first, second = (solved(awkward(1), method, iterations=2, seed=5) for _ in range(2))
    assert (first.status, first.bound) == ("feasible", None)
    assert first.tables == second.tables


def crossed_wires(capacity):
    """One run must cover Far's later demand, but greedy routes spend it on the first period."""
    return Network.from_rows(
        {"planner": "distribution", "periods": 2},
        sites=rows(
            "site kind capacity",
            ("Works", "plant", capacity),
            ("Depot", "warehouse"),
            ("Near", "customer"),
            ("Far", "customer"),
        ),
        production=[{"period": 1}],
        demand=rows("site period quantity shortage_cost", ("Near", 1, 10, 5), ("Far", 2, 10)),
        lanes=rows("origin destination", ("Works", "Depot"), ("Depot", "Near"), ("Depot", "Far")),
    )


@pytest.mark.parametrize("method", METHODS)
def test_the_whole_model_steps_in_where_greedy_routes_fail(method):
    assert solved(crossed_wires(10), method, iterations=1).objective == pytest.approx(50)
    assert solved(crossed_wires(9), method, iterations=1).status == "infeasible"
