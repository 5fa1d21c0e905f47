from collections import Counter

import pytest

from chainwright.engine.checking import check
from tests.planning import generated, solved


def tables(size, seed=0):
    return generated("sustainable", size, seed).to_dict()


@pytest.mark.parametrize(
    ("size", "counts"), [("I17-M4-T3", [3, 3, 3, 4, 2, 2]), ("I25-M8-T12", [3, 3, 9, 4, 4, 2])]
)
def test_the_sites_are_the_papers(size, counts):
    assert list(Counter(row["kind"] for row in tables(size)["sites"]).values()) == counts


@pytest.mark.parametrize(
    ("family", "table", "column", "values"),
    [
        ("TECHC", "technologies", "install_cost", 1),
        ("RAWC", "supply", "unit_cost", 2),
        ("SUP", "supply", "min_order", 1),
        ("CAP", "technologies", "min_output", 1),
    ],
)
def test_a_family_levels_one_column_and_keeps_the_rest(family, table, column, values):
    standard, varied = tables("I17-M4-T3"), tables(f"I17-M4-T3-{family}")
    assert {name for name in standard if standard[name] != varied[name]} == {"settings", table}
    assert len({row[column] for row in varied[table]}) == values


def test_a_seed_decides_the_network():
    assert tables("I10-M4-T2", 1) == tables("I10-M4-T2", 1)
    assert tables("I10-M4-T2", 1)["demand"] != tables("I10-M4-T2", 2)["demand"]


@pytest.mark.parametrize("size", ["I10-M4-T1", "I11-M8-T2-SUP", "I14-M4-T2-CAP"])
def test_there_is_a_plan(size):
    assert solved(
        generated("sustainable", size), "fix", objective="environment", gap=0.5, iterations=1
    ).found


def test_the_most_sites_make_a_clean_network():
    checked = check(generated("sustainable", "I50-M16-T2"))
    assert not checked.obstacles
    assert not checked.report.problems


@pytest.mark.parametrize("size", ["S1", "I9-M4-T2", "I17-M5-T3", "I17-M4-T0", "I17-M4-T3-BIG"])
def test_an_unknown_size_is_refused(size):
    with pytest.raises(ValueError, match="like I17-M4-T3"):
        generated("sustainable", size)
