"""Who may make each call. A new route fails here until it is given its least role."""

import re

from fastapi.routing import iter_route_contexts

from chainwright.api.app import create_app
from chainwright.planners import get_planner

CALLS = {
    "anybody": """
        get_health log_in
    """,
    "viewer": """
        openapi get_metrics list_planners download_template get_format list_samples list_networks
        get_network export_network get_table_rows download_table list_mappings list_versions
        get_version get_table_cells export_version get_differences list_runs get_run follow_run
        get_plan export_plan get_front get_front_view get_roll_question get_overview
        get_overview_rows download_overview_rows get_convergence list_views get_view get_view_rows
        download_view_rows get_study get_study_rows download_study_rows list_what_ifs get_levers
        get_today get_what_if list_sites compare_runs get_comparison_view get_comparison_rows
        download_comparison_rows download_comparison get_partner get_experiment_offer
        list_experiments get_experiment get_experiment_view get_experiment_rows
        download_experiment_rows export_experiment export_network_model export_run_model
        list_workers get_account list_logins list_tokens open_point log_out change_password
        end_login create_token revoke_token
    """,
    "planner": """
        create_network create_network_from_sample delete_network receive_upload preview_upload
        mark_upload preview_update mark_update update_network forget_mapping check_edit
        carry_edit_over save_edit restore_version amend_network copy_network amend_run copy_run
        delete_run create_run continue_run stop_run roll_forward start_study create_what_if
        preview_changes fix_today revise_what_if delete_what_if solve_what_if try_changes
        create_experiment rename_experiment delete_experiment stop_experiment repeat_experiment
    """,
    "admin": """
        list_users add_user amend_user reset_password list_uploads list_queue list_deeds
    """,
}
RANKS = list(CALLS)
LEAST = {call: role for role, calls in CALLS.items() for call in calls.split()}
ROUTES = list(iter_route_contexts(create_app().routes))


def test_every_route_is_listed_once():
    listed = [call for calls in CALLS.values() for call in calls.split()]
    assert sorted(route.name for route in ROUTES) == sorted(listed)


def test_every_route_under_every_role_and_under_none(team):
    wrong = []
    for role in RANKS:
        client = team.client() if role == "anybody" else team.script(team.add(role))
        for route in ROUTES:
            url = team.server.url + re.sub(r"{.*?}", "1", route.path)
            allowed = RANKS.index(role) >= RANKS.index(LEAST[route.name])
            for method in route.methods:
                status = client.request(method, url).status_code
                refusal = 401 if role == "anybody" else 403
                if (status in (401, 403) or status >= 500) if allowed else status != refusal:
                    wrong.append((role, method, route.path, status))
    assert wrong == []


def test_the_openapi_document_states_each_calls_role(team):
    document = team.script(team.add("viewer")).get("/openapi.json").json()
    assert set(document["components"]["securitySchemes"]) == {"token", "login"}
    for path in document["paths"].values():
        for operation in path.values():
            role = LEAST[operation["operationId"]]
            needs = [] if role == "anybody" else [{"token": [role]}, {"login": [role]}]
            assert operation["security"] == needs


def test_what_is_no_route_tells_a_stranger_nothing(team):
    stranger = team.client()
    for method, path in [("GET", "/nothing"), ("GET", "/networks/"), ("PUT", "/networks")]:
        assert stranger.request(method, path).status_code == 401
    assert stranger.get(f"{team.server.url}/networks/1").status_code not in (401, 403)
    assert team.script("first").get("/networks/a%00b").status_code == 404


def test_only_its_owner_or_an_admin_ends_a_run(team):
    name = team.add("planner")
    owner, other, admin = map(team.script, (name, team.add("planner"), "first"))
    hard = get_planner("sourcing").generate("30x70x20", 1).to_dict()
    network = owner.post("/networks", json=hard).headers["location"].removeprefix("/api/v1")
    run = owner.post(f"{network}/runs", json={"method": "mip"}).json()
    design = owner.get(f"{network}/experiments/offer").json()["presets"][0]["design"]
    experiment = owner.post(f"{network}/experiments", json={"design": design}).json()
    assert run["owner"] == name
    assert run["id"] in [one["id"] for one in admin.get("/admin/queue").json()["items"]]

    run, experiment = f"/runs/{run['id']}", f"/experiments/{experiment['id']}"
    refusals = [other.post(f"{path}/stop") for path in (run, experiment)]
    refusals += [other.delete(path) for path in (run, experiment, network)]
    assert [(r.status_code, name in r.json()["detail"]) for r in refusals] == [(403, True)] * 5
    assert owner.delete(experiment).status_code == admin.delete(run).status_code == 204
    assert other.delete(network).status_code == 204
