import io

import pytest
from python_calamine import CalamineWorkbook

from chainwright.analysis.inputs import presets
from chainwright.analysis.steps import programme
from chainwright.engine.checking import check
from chainwright.files.samples import read_sample
from chainwright.planners.options import Options
from chainwright.store import claims, experiments, networks, runs
from chainwright.store.database import NotFound
from tests.live_server import SAMPLE, wait_for

# Each farm can supply 100, so a second is needed above that, and 200 is the most.
FARMS = {
    "settings": {"planner": "sourcing", "currency": "EUR"},
    "sites": [
        {"site": "Cheap", "kind": "farm", "fixed_cost": 1000},
        {"site": "Dear <b>", "kind": "farm", "fixed_cost": 5000},
        {"site": "Shop", "kind": "customer"},
    ],
    "demand": [{"site": "Shop", "quantity": 100}],
    "supply": [{"capacity": 100}],
    "lanes": [{"unit_cost": 2}],
}
SWEEP = {
    "kind": "sweep",
    "input": {"table": "demand", "column": "quantity"},
    "values": [-50, 0, 50, 150],
    "options": {"method": "mip"},
}


@pytest.fixture
def farms(server):
    return server.post("/networks", FARMS)["id"]


def start(server, network_id, design, **more):
    started = server.post(f"/networks/{network_id}/experiments", {"design": design, **more})
    return f"/experiments/{started['id']}"


def ended(server, path):
    return wait_for(lambda: (found := server.get(path))["state"] != "running" and found)


def objectives(experiment):
    return [run["plan"]["objective"] for run in experiment["runs"]]


def test_a_sweep_is_solved_read_and_downloaded(server, farms):
    path = start(server, farms, SWEEP)
    sweep = ended(server, path)
    assert (sweep["name"], sweep["state"]) == ("Demand from −50% to +150%", "done")
    assert objectives(sweep) == [1100, 1200, 6300, None]
    assert server.get(f"/runs/{sweep['runs'][2]['id']}/views")
    assert server.get(f"/networks/{farms}/runs")["total"] == 0

    view = server.get(f"{path}/view")
    assert view["summary"].endswith("No plan is possible at +150%.")
    turns, steps = (block for block in view["blocks"] if block["type"] == "listing")
    assert [(r["between"], r["added"]) for r in turns["rows"]] == [
        ("0% and +50%", "Contract Dear <b>")
    ]
    dearest = server.get(server.url + steps["rows_url"], sort="objective", descending=True)
    assert dearest["items"][0]["value"] == 50

    def saved(extension):
        return server.api.get(f"{path}/export", params={"format": extension}).content

    assert saved("csv") == server.api.get(server.url + steps["csv_url"]).content
    assert b"Contract Dear &lt;b&gt;" in saved("html")
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(saved("xlsx"))).get_sheet_by_name("Steps")
    assert [row[2] for row in sheet.to_python()[1:4]] == [1100, 1200, 6300]


def test_a_step_that_does_not_fit_queues_nothing(server, farms):
    design = SWEEP | {"mode": "absolute", "values": [5, -5]}
    refused = server.api.post(f"/networks/{farms}/experiments", json={"design": design})
    assert refused.status_code == 422
    assert "“Demand = -5” does not fit" in refused.json()["detail"]
    assert server.get(f"/networks/{farms}/experiments")["total"] == 0


def test_an_outdated_sweep_of_a_what_if_runs_again_on_the_latest_version(server, farms):
    dearer = {"action": "multiply", "table": "lanes", "column": "unit_cost", "value": 2}
    what_if = server.post(f"/networks/{farms}/what-ifs", {"name": "Fuel", "changes": [dearer]})
    path = start(server, farms, SWEEP | {"values": [-50, 0]}, what_if_id=what_if["id"])
    assert objectives(ended(server, path)) == [1200, 1400]
    newer = {"file": ("demand.csv", b"site,quantity\nShop,80")}
    query = {"mode": "replace", "based_on": 1}
    server.api.post(f"/networks/{farms}/updates", params=query, files=newer).raise_for_status()
    renamed = server.api.patch(path, json={"name": " Mine "}).json()
    assert (renamed["version"], renamed["latest_version"]) == (1, 2)
    again = ended(server, f"/experiments/{server.post(f'{path}/again')['id']}")
    assert (again["name"], again["version"], objectives(again)) == ("Mine", 2, [1160, 1320])


def test_the_offered_race_has_every_method_on_equal_terms(server, farms):
    race = server.get(f"/networks/{farms}/experiments/offer")["presets"][2]["design"]
    path = start(server, farms, race | {"options": {"time_limit": 5}})
    options = [run["options"] for run in ended(server, path)["runs"]]
    assert [o["backend"] for o in options if o["method"] == "mip"] == ["highs", "scip"]
    assert {(o["threads"], o["time_limit"]) for o in options} == {(1, 5)}
    chart, _, table = server.get(f"{path}/view")["blocks"]
    assert [row["objective"] for row in table["rows"]] == [1200] * len(options)
    assert [curve["y"][-1] for curve in chart["figure"]["data"][1::2]] == [1200] * len(options)


def test_stopping_ends_every_run_and_deleting_removes_them(server, hard_network):
    design = SWEEP | {"values": [-3, -2, -1, 0], "options": {"method": "mip", "gap": 0}}
    path = start(server, server.post("/networks", hard_network)["id"], design)
    assert server.get(f"{path}/view")["summary"] == "0 of 4 runs ended."
    server.post(f"{path}/stop")
    stopped = ended(server, path)
    assert {run["state"] for run in stopped["runs"]} == {"stopped"}
    assert server.api.delete(path).status_code == 204
    assert server.api.get(path).status_code == 404
    assert server.api.get(f"/runs/{stopped['runs'][0]['id']}").status_code == 404


@pytest.fixture
def queue(database):
    """A version, and a function that queues one of its presets."""
    checked = check(read_sample(SAMPLE))
    version = networks.add(database, "Tomatoes", checked)
    designs = {preset.name: preset.design for preset in presets(checked)}
    return version, lambda name: experiments.add(
        database, version, programme(checked, designs[name])
    )


def test_later_runs_are_taken_before_the_rest_of_a_sweep(database, queue):
    version, add = queue
    sweep = add("demand")

    def take():
        return claims.take(database, "worker", {}).run

    assert [take().position, take().position] == [0, 1]
    race, single = add("race"), runs.queue_solve(database, version, Options())
    assert take().id == single.id
    assert [take().experiment_id for _ in range(4)] == [race.id, race.id, sweep.id, race.id]


def test_a_run_that_went_on_from_a_step_outlives_the_experiment(database, queue):
    version, add = queue
    sweep = add("demand")
    step = experiments.runs_of(database, sweep.id)[0]
    later = runs.queue_solve(database, version, Options(), **runs.inherited(step))
    experiments.remove(database, sweep.id)
    assert runs.get(database, later.id).changes == step.changes
    with pytest.raises(NotFound):
        runs.get(database, step.id)
