"""Edits, versions, and two people at once."""

import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from chainwright.files.editing import read_edit
from chainwright.network.edits import Edit, carry_over
from chainwright.network.tables import Network


@pytest.fixture
def here(server):
    return f"/networks/{server.add_sample()}"


def edit(rows=None, *, table="demand", removed=(), based_on=1, **more):
    tables = {table: {"rows": rows or {}, "removed": list(removed)}}
    return {"based_on": based_on, "tables": tables, **more}


def cells(server, here, number, table="demand"):
    return server.get(f"{here}/versions/{number}/tables/{table}")["columns"]


def errors(report):
    found = [p for p in report["problems"] if p["severity"] == "error"]
    return [(p["sheet"], p["row"], p["column"]) for p in found]


def test_edits_to_several_tables_become_one_version(server, here):
    before = cells(server, here, 1)
    change = edit({1: {"quantity": "1.234,5"}, 3: {"quantity": "2,5"}}, removed=[2])
    change["tables"]["sites"] = {"rows": {1: {"fixed_cost": "€ 1.500"}}}
    change["settings"] = {"max_share": "90%"}
    checked = server.post(f"{here}/edits/check", change)
    assert checked["readings"]["sites"] == {"fixed_cost": {"€ 1.500": 1500}}
    assert server.get(here)["version"] == 1

    saved = server.post(f"{here}/versions", change)
    assert (saved["version"], saved["note"]) == (2, "Edited settings, sites and demand")
    assert cells(server, here, 2)["quantity"] == [1234.5, 2.5, *before["quantity"][3:]]
    assert cells(server, here, 2, "settings")["max_share"] == [0.9]
    assert cells(server, here, 1) == before
    demand = server.get(f"{here}/versions/2/differences")[-1]
    assert (demand["changed"], demand["removed"], demand["added"]) == (2, 1, 0)


def test_errors_name_the_rows_of_the_edit_and_nothing_is_stored(server, here):
    rows = {3: {"quantity": "lots"}, 900: {"site": "Nowhere", "quantity": 1}}
    change = edit(rows, removed=[1], settings={"max_share": 7})
    expected = [("demand", 3, "quantity"), ("demand", 900, "site"), ("settings", None, "max_share")]
    assert errors(server.post(f"{here}/edits/check", change)["report"]) == expected
    refused = server.api.post(f"{here}/versions", json=change)
    assert (refused.status_code, errors(refused.json())) == (422, expected)
    assert server.get(f"{here}/versions")["total"] == 1


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        (edit(table="wishes"), 422, "no table “wishes”"),
        (edit({1: {"colour": 1}}), 422, "no demand column “colour”"),
        (edit(settings={"mood": 1}), 422, "no setting “mood”"),
        (edit({0: {"quantity": 1}}), 422, "greater than or equal to 1"),
        (edit({1: {"quantity": 10**400}}), 422, "at most"),
        (edit({1: {"quantity": True}}), 422, "quantity"),
        (edit(removed=range(1, 2000)), 422, "missing or empty"),
        (edit(note="a\0b"), 422, "note"),
        (edit(based_on=5), 409, "now at version 1"),
    ],
)
def test_a_bad_edit_is_refused(server, solved, change, status, words):
    answer = server.api.post(f"/networks/{solved['network_id']}/versions", json=change)
    assert answer.status_code == status
    assert words in answer.json()["detail"]


def test_an_edit_may_not_contradict_another_row(server, here):
    twin = {column: values[0] for column, values in cells(server, here, 1, "lanes").items()}
    change = edit({900: twin | {"unit_cost": 77}}, table="lanes")
    [(table, row, _)] = errors(server.post(f"{here}/edits/check", change)["report"])
    assert (table, row) == ("lanes", 900)


def test_an_edit_that_changes_nothing_makes_no_version(server, here):
    same = edit({1: {"quantity": cells(server, here, 1)["quantity"][0]}, 999: {"site": " "}})
    answer = server.api.post(f"{here}/versions", json=same)
    assert (answer.status_code, answer.json()["version"]) == (200, 1)


def test_restoring_adds_a_version_equal_to_the_old(server, here):
    server.post(f"{here}/versions", edit(removed=[1], note="Lost a shop"))
    assert server.api.post(f"{here}/versions/1/restore", json={"based_on": 1}).status_code == 409
    server.post(f"{here}/versions/1/restore", {"based_on": 2})
    notes = [version["note"] for version in server.get(f"{here}/versions")["items"]]
    assert notes == ["Restored version 1", "Lost a shop", "From the sample"]
    first, second, third = (server.get(f"{here}/versions/{n}/export", format="json") for n in "123")
    assert first == third != second
    assert server.get(f"{here}/versions/3/differences", since=1) == []
    assert "The latest is 3" in server.api.get(f"{here}/versions/4").json()["detail"]


def test_of_rivals_one_is_saved_and_the_others_can_follow(server, here):
    changes = [edit({row: {"quantity": row}}) for row in (1, 2, 3, 4)]
    with ThreadPoolExecutor() as pool:
        answers = list(pool.map(lambda c: server.api.post(f"{here}/versions", json=c), changes))
    assert sorted(answer.status_code for answer in answers) == [201, 409, 409, 409]
    for change in changes:
        carried = server.post(f"{here}/edits/carry-over", change)
        assert carried["clashes"] == []
        server.post(f"{here}/versions", carried["keeping_mine"])
    assert cells(server, here, 5)["quantity"][:4] == [1, 2, 3, 4]


def shops(quantities):
    rows = [{"site": site, "quantity": float(quantity)} for site, quantity in quantities.items()]
    return Network.from_rows({}, demand=rows)


@pytest.mark.parametrize("keep", ["mine", "theirs"])
def test_carrying_over_is_a_three_way_merge(keep):
    chance = random.Random(8)
    for _ in range(300):
        base = dict.fromkeys("abcd", 1)
        mine, theirs = (
            {
                site: q
                for site in chance.sample("abcdef", 6)
                if (q := chance.choice([0, 1, 1, 2, 3]))
            }
            for _ in range(2)
        )
        numbers = {site: number for number, site in enumerate("abcdef", 1)}
        rows = {numbers[s]: {"site": s, "quantity": q} for s, q in mine.items() if q != base.get(s)}
        change = Edit(**edit(rows, removed=[numbers[site] for site in base if site not in mine]))
        edited = read_edit(shops(base), change).network
        carried, clashes = carry_over(change, shops(base), edited, shops(theirs), onto=2, keep=keep)

        sides = {site: (base.get(site), mine.get(site), theirs.get(site)) for site in numbers}
        contested = {site for site, values in sides.items() if len(set(values)) == 3}
        assert {clash.key["site"] for clash in clashes} == contested
        expected = {
            site: their if my == was or (site in contested and keep == "theirs") else my
            for site, (was, my, their) in sides.items()
        }
        merged = read_edit(shops(theirs), carried).network.table("demand")
        found = sorted(zip(merged["site"], merged["quantity"], strict=True))
        assert found == [(site, q) for site, q in expected.items() if q]


def test_a_setting_that_both_changed_clashes(server, here):
    server.post(f"{here}/versions", edit(settings={"max_share": 0.8}))
    carried = server.post(
        f"{here}/edits/carry-over", edit(settings={"max_share": 0.9, "unit": "kg"})
    )
    assert carried["clashes"] == [{"table": "settings", "key": {"setting": "max_share"}}]
    assert carried["keeping_theirs"]["settings"] == {"unit": "kg"}
    assert [table["table"] for table in carried["differences"]] == ["settings"]
