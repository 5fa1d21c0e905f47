import chainwright
from chainwright.files.samples import read_sample, samples


def test_the_samples_are_listed(command):
    status, printed, _ = command("sample")
    assert status == 0
    assert [sample.name for sample in samples() if sample.name not in printed] == []


def test_a_sample_is_written_whole_and_overwrites_nothing(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("sample", "thai-pigs")[0] == 0
    assert chainwright.read("thai-pigs.xlsx").to_dict() == read_sample("thai-pigs").to_dict()

    (tmp_path / "thai-pigs.xlsx").write_bytes(b"my own rows")
    status, _, complaint = command("sample", "thai-pigs")
    assert (status, "exists already" in complaint) == (2, True)
    assert (tmp_path / "thai-pigs.xlsx").read_bytes() == b"my own rows"


def test_an_unknown_sample_is_answered_with_the_known_ones(command):
    status, _, complaint = command("sample", "tomatoes")
    assert (status, "catalan-tomatoes" in complaint) == (2, True)
