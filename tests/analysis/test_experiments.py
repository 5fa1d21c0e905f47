import csv
import io
from datetime import UTC, datetime, timedelta

import pytest
from pydantic import ValidationError

from chainwright.analysis.designs import DESIGNS, MOST_RUNS
from chainwright.analysis.experiments import Results
from chainwright.analysis.inputs import filters, main_inputs, presets, variables
from chainwright.analysis.outcomes import Outcome
from chainwright.analysis.races import most_at_once
from chainwright.analysis.steps import programme
from chainwright.engine.checking import check
from chainwright.files.samples import read_sample
from chainwright.network.changing import apply
from chainwright.planners.options import InvalidOptions
from chainwright.planners.plan import Plan
from chainwright.views.blocks import Chart

SAMPLES = [
    "thai-pigs",
    "catalan-tomatoes",
    "polish-juice",
    "iberian-oat-drinks",
    "atlantic-coffee-makers",
]
DEMAND = {"table": "demand", "column": "quantity"}
NO_PLAN = Plan("sourcing", "auto", "infeasible", summary="The farms are too small.")


@pytest.fixture(scope="module")
def tomatoes():
    return check(read_sample("catalan-tomatoes"))


def sweep(**given):
    return DESIGNS.validate_python({"kind": "sweep", "input": DEMAND, "values": [0, 10]} | given)


def plan(objective, bound=None, **costs):
    bound = objective if bound is None else bound
    status = "optimal" if bound == objective else "feasible"
    return Plan("sourcing", "auto", status, objective, bound, 1 - bound / objective, costs=costs)


def results(checked, design, plans, decisions=None):
    outcomes = [
        Outcome(
            n, f"Step {n}", "done", found, decisions=frozenset(decisions[n] if decisions else "")
        )
        for n, found in enumerate(plans)
    ]
    return Results("Trial", "A network", checked, design, outcomes, [])


@pytest.mark.parametrize("sample", SAMPLES)
def test_every_preset_fits_every_sample_and_each_step_alters_the_network(sample):
    checked = check(read_sample(sample))
    for preset in presets(checked):
        made = programme(checked, preset.design)
        assert len(made.steps) >= 4
        assert made.notes == []
        assert {step.options.threads for step in made.steps} == {1}
        for step in (step for step in made.steps if step.changes):
            assert apply(checked.network, step.changes) != checked.network, step.name
    titles = [str(variable.input) for variable in variables(checked)]
    assert len(set(titles)) == len(titles)
    assert "Demand" in map(str, main_inputs(checked))


@pytest.mark.parametrize("sample", SAMPLES)
def test_every_offered_filter_is_a_name_that_a_change_knows(sample):
    checked = check(read_sample(sample))
    offered = filters(checked, "demand")
    assert offered
    design = sweep(input=DEMAND | {"where": offered})
    whole = apply(checked.network, programme(checked, sweep()).steps[1].changes)
    assert apply(checked.network, programme(checked, design).steps[1].changes) == whole


def test_the_papers_study_asks_for_whole_animals_and_has_its_five_measures():
    pigs = check(read_sample("thai-pigs"))
    design = presets(pigs)[0].design.model_copy(update={"values": [-20, 7]})
    low, high = (check(apply(pigs.network, s.changes)) for s in programme(pigs, design).steps)
    assert (low.data.demand[0], high.data.demand[0]) == (304, 407)  # of 380
    found = plan(15, animal_stock=1, feed_stock=2, setups=4, shortages=8)
    header, row, _ = csv.reader(
        io.StringIO(results(pigs, design, [found] * 2).file("csv").decode())
    )
    cells = dict(zip(header, row, strict=True))
    assert {name: float(cell) for name, cell in cells.items() if "cost" in name} == {
        "Total cost": 15,
        "Inventory cost at the farms": 1,
        "Inventory cost at the feed mill": 2,
        "Set-up cost at the feed mill": 4,
        "Total cost at the feed mill": 6,
    }
    assert float(cells["Shortages"]) == 8


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"values": [5, 5]}, "at least two different"),
        ({"values": list(range(MOST_RUNS + 1))}, f"at most {MOST_RUNS}"),
        ({"values": [-101, 0]}, "below −100%"),
        ({"input": {"table": "sites", "column": "status"}}, "not a number"),
        ({"input": {"table": "demand", "column": "quantiy"}}, "Did you mean “quantity”"),
        (
            {"input": {"table": "settings", "column": "max_contracts"}}
            | {"mode": "absolute", "values": [1, 1.5]},
            "whole numbers only",
        ),
    ],
)
def test_a_senseless_sweep_is_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        sweep(**given)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"input": {"table": "settings", "column": "tax_rate"}}, "does not read settings.tax_rate"),
        ({"input": DEMAND | {"where": {"site": ["Nowhere"]}}}, "has no site.*Nowhere"),
        ({"mode": "absolute", "values": [-5, 5]}, "“Demand = -5” does not fit.*at least 0"),
        ({"measures": "paper"}, "Only a livestock network"),
        ({"options": {"method": "hga"}}, "no method “hga”"),
    ],
)
def test_a_sweep_that_does_not_fit_the_network_is_refused(tomatoes, given, message):
    with pytest.raises(InvalidOptions, match=message):
        programme(tomatoes, sweep(**given))


def test_a_sweep_tells_where_the_decision_changes_and_how_surely(tomatoes):
    plans = [plan(10), plan(20), plan(30), plan(44, 40), NO_PLAN]
    read = results(tomatoes, sweep(values=[-20, -10, 0, 10, 20]), plans, ["A", "A", "AB", "C", ""])
    assert read.to_dict()["decision_changes"] == [
        {"after": -10, "by": 0, "added": ["B"], "dropped": [], "proven": True},
        {"after": 0, "by": 10, "added": ["C"], "dropped": ["A", "B"], "proven": False},
    ]
    assert "the gaps leave 1 of these in doubt. No plan is possible at +20%." in read.summary
    assert read.blocks[-1].text == "Step 4: The farms are too small."
    bound, best, *keys = next(
        block for block in read.blocks if isinstance(block, Chart)
    ).figure.data
    assert [key.name for key in keys] == ["The decision changes", "Impossible"]
    assert (best.y, bound.y) == ((10, 20, 30, 44, None), (10, 20, 30, 40, None))


def test_a_tornado_ranks_swings_and_marks_the_doubtful_and_the_impossible(tomatoes):
    design = DESIGNS.validate_python({"kind": "tornado", "inputs": main_inputs(tomatoes)[:4]})
    ends = [
        plan(99, 90),
        plan(102, 95),
        plan(80),
        NO_PLAN,
        plan(100),
        plan(100),
        plan(130),
        plan(90),
    ]
    swings = results(tomatoes, design, [plan(100), *ends]).to_dict()["swings"]
    assert [(s["input"], s["swing"], s["remark"]) for s in swings] == [
        (str(design.inputs[3]), 40, ""),
        (str(design.inputs[1]), 20, "Impossible at +10%"),
        (str(design.inputs[0]), 3, ""),  # 99 is certainly below the proven 100
        (str(design.inputs[2]), 0, "No effect"),
    ]
    unproven = results(tomatoes, design, [plan(100, 96), *ends]).to_dict()["swings"]
    assert [swing["within_gaps"] for swing in unproven] == [False, False, True, True]


def test_a_race_counts_the_runs_that_shared_the_computer():
    def ran(start, end):
        start, end = (datetime(2027, 1, 1, tzinfo=UTC) + timedelta(seconds=s) for s in (start, end))
        return Outcome(0, "", "done", started_at=start, finished_at=end)

    assert most_at_once([ran(0, 1), ran(1, 2), Outcome(2, "", "queued")]) == 1
    assert most_at_once([ran(0, 9), ran(1, 2), ran(3, 4)]) == 2
