import gzip
import json
import shlex

from tests.planners.test_why_not import LOOP
from tests.planning import CLOSED_LOOP


def printed_flags(output):
    return [shlex.split(line) for line in output.splitlines() if line.startswith("  --")]


def test_each_printed_remedy_gives_a_plan(command, folder):
    path = folder(supply="capacity\n40")
    status, output, _ = command("solve", path, "--method", "mip")
    assert status == 3
    assert "80 units of the 100 units" in output
    assert len(printed_flags(output)) == 2
    for flags in printed_flags(output):
        assert command("solve", path, "--method", "mip", *flags)[0] == 0


def test_a_limit_given_as_a_flag_is_eased_as_a_flag(command, tmp_path):
    (path := tmp_path / "loop.json").write_text(json.dumps(LOOP.to_dict()))
    status, output, _ = command("solve", path, "--method", "mip", "--min-npv", "5000")
    assert (status, printed_flags(output)[0]) == (3, ["--min-npv=1600"])


def test_the_model_is_written_plain_or_compressed(command, folder, tmp_path):
    path, plain, packed = folder(), tmp_path / "m.mps", tmp_path / "m.mps.gz"
    for out in (plain, packed):
        assert command("model", path, "--out", out, "--change", "close Dear")[0] == 0
    assert gzip.decompress(packed.read_bytes()) == plain.read_bytes()
    assert "contract(all,Cheap) objective 1000" in plain.read_text()
    assert "Dear" not in plain.read_text()


def test_a_model_that_is_refused_leaves_no_file(command, folder, tmp_path):
    out = tmp_path / "m.mps"
    for arguments, fault in (
        ((CLOSED_LOOP, "--out", tmp_path / "m.gz"), "must end in .mps or .mps.gz"),
        ((folder(), "--out", out, "--min-npv", "1"), "--min-npv does not apply"),
        (
            (CLOSED_LOOP, "--out", out, "--objective", "social", "--change", "fleet_budget="),
            "without end",
        ),
    ):
        status, _, error = command("model", *arguments)
        assert status == 2
        assert fault in error
    assert not list(tmp_path.glob("m.*"))
