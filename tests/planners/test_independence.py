"""What the import contract cannot see: a planner's bare package looks like a shared module to it."""

import grimp
import pytest

from chainwright.planners import REGISTERED

PLANNERS = "chainwright.planners"


@pytest.fixture
def graph():
    return grimp.build_graph("chainwright", cache_dir=None)


def trespassers(graph):
    """The modules of planners/ that import a planner which is not their own."""
    found = set()
    for name in REGISTERED:
        own = {f"{PLANNERS}.{name}", *graph.find_descendants(f"{PLANNERS}.{name}")}
        importers = set().union(*map(graph.find_modules_that_directly_import, own))
        found |= {module for module in importers - own if module.startswith(PLANNERS)}
    return found


def test_no_planner_and_no_shared_module_imports_another_planner(graph):
    assert trespassers(graph) == set()


def test_the_import_of_a_bare_package_is_noticed(graph):
    graph.add_import(importer=f"{PLANNERS}.livestock.model", imported=f"{PLANNERS}.sourcing")
    assert trespassers(graph) == {f"{PLANNERS}.livestock.model"}
