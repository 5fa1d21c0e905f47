import pytest

from chainwright.cli.process import run

TABLES = {
    "settings": "setting,value\nplanner,sourcing\ncurrency,EUR",
    "sites": "site,kind,fixed_cost\nCheap,farm,1000\nDear,farm,5000\nShop,customer,",
    "demand": "site,quantity\nShop,100",
    "supply": "capacity\n100",
    "lanes": "unit_cost\n2",
}


@pytest.fixture
def folder(tmp_path):
    """Writes a network whose best plan costs 1,200, with any tables replaced."""

    def write(**changed):
        path = tmp_path / "network"
        path.mkdir()
        for name, text in (TABLES | changed).items():
            (path / f"{name}.csv").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def command(capsys):
    """Runs the command in this process, and gives its status, output and error output."""
    return lambda *arguments: (run([str(a) for a in arguments]), *capsys.readouterr())
