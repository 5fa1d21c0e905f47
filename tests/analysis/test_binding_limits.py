import io

import numpy as np
import openpyxl
import pytest

from chainwright.analysis.handing import full_workbook
from chainwright.engine.checking import check
from chainwright.network.origin import Origin
from chainwright.network.tables import Network
from chainwright.planners.audit import Audit
from chainwright.planners.limits import Gauge
from chainwright.views.limits import limits_listing
from chainwright.views.report import plan_report
from tests.planning import rows, solved

DRY = Network.from_rows(
    {"planner": "sourcing", "unit": "kg", "max_contracts": 2},
    sites=rows(
        "site kind fixed_cost",
        ("Near", "farm", 1.0),
        ("Far", "farm", 1.0),
        ("Dear", "farm", 1e6),
        ("Shop", "customer"),
    ),
    scenarios=rows("scenario probability", ("Low", 0.5), ("High", 0.5)),
    demand=rows("scenario quantity", ("Low", 50.0), ("High", 195.0)),
    supply=[{"capacity": 100.0}],
    lanes=rows("origin unit_cost", ("Near", 1.0), ("Far", 2.0), ("Dear", 3.0)),
)


@pytest.fixture(scope="module")
def plan():
    return solved(DRY, "mip", threads=1)


def test_limits_are_named_in_the_planner_s_terms_the_most_telling_first(plan):
    checked = check(DRY)
    found = limits_listing(checked.planner, checked.shown(plan)).rows
    assert [(r["limit"], r["site"], r["state"], r["when"], round(r["planned"])) for r in found] == [
        ("Most contracts", None, "Binds", None, 2),
        ("Harvest", "Near", "Binds in 1 of 2 scenarios", "High", 100),
        ("Harvest", "Far", "5% to spare", "High", 95),
    ]


def test_trivial_limits_are_left_out_and_minimums_are_read_the_right_way_round():
    audit, sites = Audit({}), ["Closed", "Free", "Fixed", "Slack", "Tight"]
    chosen = Gauge("Most", "site", where=np.not_equal(sites, "Fixed"))
    audit.at_most([0, 9, 5, 1, 5], [0, np.inf, 5, 5, 5], "", sites, gauge=chosen)
    audit.at_least([0, 0, 0, 50, 10.5], [0, 0, 0, 10, 10], "", sites, gauge=Gauge("Least", "site"))
    audit.at_least(-100.0, -100.0, "", gauge=Gauge("Loss"))
    found = [(limit.name, limit.site, round(limit.room, 6)) for limit in audit.tight_limits()]
    assert found == [("Loss", "", 0), ("Most", "Tight", 0), ("Least", "Tight", 0.05)]


def test_the_workbook_and_the_report_say_what_was_solved_and_what_binds(plan):
    origin = Origin("Valley", 2, 3, "Dry <year>", ("Demand +10%", "Close Hill"))
    book = openpyxl.load_workbook(io.BytesIO(full_workbook(check(DRY), plan, origin)))
    report = plan_report(check(DRY), plan, origin)
    for text in (" ".join(str(cell.value) for cell in book["summary"]["A"]), report):
        assert "version 2 of Valley. The network has since moved on to version 3." in text
        assert "What-if changes: Demand +10%; Close Hill." in text
    assert "Dry <year>" not in report
    assert "Binds in 1 of 2 scenarios" in report
    assert [cell.value for cell in book["limits"]["A"]][:3] == [
        "limit",
        "Most contracts",
        "Harvest",
    ]
    assert (book["flows"].freeze_panes, book["flows"].print_title_rows) == ("A2", "$1:$1")
