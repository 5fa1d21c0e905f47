import json

import pytest

import chainwright
from chainwright.resources import SEED_DATA
from tests.messy import MAPPING, workbook


@pytest.fixture
def messy(tmp_path):
    (path := tmp_path / "growers.xlsx").write_bytes(workbook())
    return path


@pytest.fixture
def march(tmp_path):
    (path := tmp_path / "demand March.csv").write_text("Site;Qty\nShop;87,5\n")
    return path


def test_a_written_mapping_is_edited_and_used(command, messy, tmp_path):
    mapping = tmp_path / "mapping.json"
    assert command("check", messy, "--write-mapping", mapping)[0] == 2
    written = json.loads(mapping.read_bytes())
    assert written["sheets"]["Sites"]["columns"]["Type"] == "kind"
    written["sheets"] |= MAPPING["sheets"]
    mapping.write_text(json.dumps(written))
    status, out, _ = command("solve", messy, "--mapping", mapping, "--method", "mip", "--json")
    assert (status, json.loads(out)["objective"]) == (0, 1240)
    assert "exists already" in command("check", messy, "--write-mapping", mapping)[2]


@pytest.mark.parametrize("sample", ["catalan-tomatoes", "thai-pigs", "atlantic-coffee-makers"])
def test_a_written_mapping_reads_the_same_network(command, sample, tmp_path):
    command("check", SEED_DATA / sample, "--write-mapping", tmp_path / "mapping.json")
    mapping = json.loads((tmp_path / "mapping.json").read_bytes())
    assert chainwright.read(SEED_DATA / sample, mapping) == chainwright.read(SEED_DATA / sample)


def test_python_takes_a_mapping_as_a_dict(messy):
    assert chainwright.read(messy, mapping=MAPPING).tables["demand"]["quantity"] == [100, 20]
    with pytest.raises(chainwright.InvalidNetwork, match="mapping is wrong at sheet:"):
        chainwright.read(messy, mapping={"sheet": {}})


def test_a_mapping_that_cannot_be_read_is_named(command, messy, tmp_path):
    mapping = tmp_path / "mapping.json"
    assert "mapping.json cannot be read" in command("solve", messy, "--mapping", mapping)[2]
    mapping.write_text("{")
    assert "Invalid JSON" in command("solve", messy, "--mapping", mapping)[2]


def test_the_marked_workbook_has_the_same_faults(command, folder, messy, tmp_path):
    marked = tmp_path / "marked.xlsx"
    status, out, _ = command(
        "check", folder(demand="site,quantity\nShopp,1"), "--marked", marked, "--json"
    )
    assert (status, out) == command("check", marked, "--json")[:2]
    assert status == 2
    assert "one of the inputs" in command("check", messy, "--marked", messy)[2]


def test_an_update_shows_what_changes_and_writes_it(command, folder, march, tmp_path):
    network, out = folder(), tmp_path / "march.xlsx"
    status, printed, _ = command("update", network, march, "--out", out)
    assert status == 0
    assert "~ Shop: quantity 100 -> 87.5" in printed
    assert "Total demand: 100 -> 87.5" in printed
    assert chainwright.read(out).tables["demand"]["quantity"] == [87.5]
    assert "Nothing changes" in command("update", out, march)[1]
    assert "one of the inputs" in command("update", network, march, "--out", network)[2]


def test_a_network_that_needs_a_mapping_is_updated(command, messy, march, tmp_path):
    (mapping := tmp_path / "mapping.json").write_text(json.dumps(MAPPING))
    printed = command("update", messy, march, "--network-mapping", mapping)[1]
    assert "- Stall: quantity 20" in printed


def test_a_merge_adds_rows_and_a_faulty_update_writes_nothing(command, folder, tmp_path):
    network, sites, out = folder(), tmp_path / "sites.csv", tmp_path / "out.json"
    sites.write_text("site,kind\nNew,farm\n")
    assert command("update", network, sites, "--out", out)[0] == 2
    assert not out.exists()
    _, printed, _ = command("update", network, sites, "--merge", "--out", out, "--json")
    (table,) = json.loads(printed)["differences"]
    assert (table["added"], table["unchanged"]) == (1, 3)
