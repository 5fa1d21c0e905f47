from tests.planners.test_why_not import LOOP


def test_a_run_has_its_remedies_and_its_own_model(server):
    network = server.post("/networks", LOOP.to_dict())["id"]
    run = server.solve(network, method="mip", objective="environment", min_npv=5000)
    remedies = run["plan"]["remedies"]
    assert remedies == server.get(f"/runs/{run['id']}/plan")["remedies"]
    assert run["plan"]["shortfalls"][0]["available"] == 1600
    assert remedies[0]["options"] == {"min_npv": 1600}

    own, plain = (
        server.api.get(f"{path}/model") for path in (f"/runs/{run['id']}", f"/networks/{network}")
    )
    assert 'model.mps"' in own.headers["content-disposition"]
    assert ("G min_npv" in own.text, "MAX" in own.text) == (True, False)
    assert ("G min_npv" in plain.text, "MAX" in plain.text) == (False, True)
