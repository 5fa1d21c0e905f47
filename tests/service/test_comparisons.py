import pytest

from tests.planning import reference

DEARER = {"action": "multiply", "table": "lanes", "column": "unit_cost", "value": 1.5}


def solve_what_if(server, network_id, **what_if):
    made = server.post(f"/networks/{network_id}/what-ifs", {"changes": [DEARER], **what_if})
    return server.ended(server.post(f"/what-ifs/{made['id']}/runs", {"method": "mip"})["id"])


@pytest.fixture(scope="module")
def runs(server):
    base = server.solve(server.add_sample(), method="mip")
    dear = solve_what_if(server, base["network_id"], name="Dear")
    return base, dear, solve_what_if(server, base["network_id"], name="Today", baseline=True)


def address(*runs):
    return f"/comparisons/{','.join(run['id'] for run in runs)}"


def test_the_figures_add_up(server, runs):
    base, dear, _ = runs
    figures = server.get(address(base, dear))
    [found] = figures["differences"]
    assert [plan["label"] for plan in figures["plans"]] == ["Base", "Dear"]
    assert found["difference"] == dear["plan"]["objective"] - base["plan"]["objective"]
    assert sum(found["costs"]["objective"].values()) == pytest.approx(found["difference"])
    assert found["proven"]
    assert [table["table"] for table in found["inputs"]] == ["lanes"]


def test_every_listing_pages_and_saves_for_the_chosen_run(server, runs):
    view = server.get(f"{address(*runs)}/view", against=1)
    listings = [block for block in view["blocks"] if block["type"] == "listing"]
    assert listings[-1]["columns"][-1]["label"] == "Today"
    for listing in listings:
        assert server.get(server.url + listing["rows_url"])["total"] == listing["total"]
        saved = server.api.get(server.url + listing["csv_url"]).text.splitlines()
        assert len(saved) == listing["total"] + 1
        assert listing["columns"][-1]["label"] in saved[0]


def test_the_report_says_what_each_run_solved(server, runs):
    assert (
        "What-if changes: Lane unit cost +50%." in server.api.get(f"{address(*runs)}/report").text
    )


def test_a_what_if_goes_with_its_base_and_a_base_with_its_as_is(server, runs):
    base, dear, today = (run["id"] for run in runs)
    assert server.get(f"/runs/{dear}/partner") == {"runs": [base, dear], "title": "the base"}
    assert server.get(f"/runs/{base}/partner")["runs"] == [today, base]
    assert server.get(f"/runs/{today}/partner")["runs"] == [today, base]
    assert (
        "against the as-is baseline"
        in server.get(f"/comparisons/{today},{base}")["verdict"]["text"]
    )


def test_what_cannot_be_compared_is_refused_with_the_reason(server, runs, hard_network):
    base, pigs = runs[0], server.post("/networks", reference("livestock-4F-10P").to_dict())
    hard = server.post("/networks", hard_network)
    other_planner = server.solve(pigs["id"], method="mip")
    under_way = {"id": server.start_run(hard["id"], method="mip", gap=0)}
    refusals = [
        ([base, under_way], 409, "Run 2 is still"),
        ([base], 422, "from 2 to 8"),
        ([base, base], 422, "twice"),
        ([base, {"id": "gone"}], 404, "no run “gone”"),
        ([base, other_planner], 422, "livestock and sourcing"),
    ]
    answers = [server.api.get(address(*given)) for given, _, _ in refusals]
    server.post(f"/runs/{under_way['id']}/stop")
    for answer, (_, status, words) in zip(answers, refusals, strict=True):
        assert (answer.status_code, words in answer.json()["detail"]) == (status, True), answer.text
