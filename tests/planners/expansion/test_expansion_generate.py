import pytest

from chainwright.engine.checking import check
from tests.planning import changed, generated, solved


def test_a_size_has_the_papers_counts_and_no_problems():
    checked = check(generated("expansion", "P2"))
    data = checked.data
    groups = (
        data.suppliers,
        data.plants,
        data.warehouses,
        data.customers,
        data.raws,
        data.products,
    )
    assert [len(group) for group in groups] == [12, 7, 7, 25, 8, 6]
    assert (data.years, data.periods, data.facilities.public.sum()) == (5, 20, 3)
    assert not checked.report.problems


def test_the_seed_decides_the_network():
    first, again, other = (generated("expansion", "tiny", seed).to_dict() for seed in (1, 1, 2))
    assert first == again
    assert first["demand"] != other["demand"]


def test_investing_pays_and_the_budget_binds():
    network = generated("expansion", "tiny")
    rich = changed(network, funding=[{"amount": 1e8}])
    bound = solved(network, "mip", gap=0.01).bound
    assert 0 < 1.02 * bound < solved(rich, "mip", gap=0.01).objective


def test_an_unknown_size_names_the_known_ones():
    with pytest.raises(ValueError, match="P1 to P10"):
        generated("expansion", "P11")
