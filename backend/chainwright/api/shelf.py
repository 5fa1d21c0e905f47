"""What was lately unpacked or drawn. Versions and ended runs never change, so none goes stale."""

from functools import lru_cache

from chainwright.analysis.comparing import Comparison, Entry
from chainwright.analysis.comparison_blocks import comparison_blocks
from chainwright.api.boards import Board
from chainwright.api.listings import SortableListing
from chainwright.api.parameters import Choices
from chainwright.engine.checking import Checked, check
from chainwright.network.fields import TABLES
from chainwright.network.tables import Network
from chainwright.planners.plan import Plan
from chainwright.store import networks, runs
from chainwright.store.database import Database, NotFound
from chainwright.store.models import Source
from chainwright.store.packing import unpack, unpack_network, unpack_plan
from chainwright.views.blocks import Column, Controls, Listing, View
from chainwright.views.network_views import network_overview
from chainwright.views.plan_views import views_of

# For each run of a comparison: its label, its source, its id, and whether it is an as-is baseline.
Lineup = tuple[tuple[str, Source, str, bool], ...]


def _table_listing(network: Network, name: str) -> Listing:
    if name == "settings":
        rows = [{"setting": key, "value": value} for key, value in network.settings.items()]
        return Listing(name, [Column("setting", "setting"), Column("value", "value")], rows)
    if name not in network.tables:
        known = ", ".join(["settings", *network.tables])
        raise NotFound(f"The network has no table “{name}”. Choose from: {known}.")
    table, fields = network.tables[name], TABLES[name].fields
    columns = [Column(c, c, "number" if fields[c].numeric else "text") for c in table.columns]
    return Listing(name, columns, list(table.rows()))


class Shelf:
    """Takes only the ids of runs that have ended."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self.network = lru_cache(maxsize=4)(self._network)
        self.checked = lru_cache(maxsize=4)(self._checked)
        self.plan = lru_cache(maxsize=4)(self._plan)
        self.table = lru_cache(maxsize=4)(self._table)
        self.overview = lru_cache(maxsize=4)(self._overview)
        self.view = lru_cache(maxsize=16)(self._view)
        self.study = lru_cache(maxsize=8)(self._study)
        self.comparison = lru_cache(maxsize=2)(self._comparison)
        self.compared = lru_cache(maxsize=8)(self._compared)

    def _network(self, source: Source) -> Network:
        return unpack_network(networks.content(self._database, source.version_id), source.changes)

    def _checked(self, source: Source) -> Checked:
        return check(self.network(source))

    def _plan(self, run_id: str) -> Plan:
        return unpack_plan(runs.result(self._database, run_id))

    def _table(self, source: Source, name: str) -> SortableListing:
        return SortableListing(_table_listing(self.network(source), name))

    def _overview(self, source: Source) -> Board:
        return Board(network_overview(self.checked(source)))

    def views(self, source: Source, run_id: str) -> dict[str, View]:
        return {view.name: view for view in views_of(self.checked(source), self.plan(run_id))}

    def _view(self, source: Source, run_id: str, name: str, choices: Choices) -> Board:
        views = self.views(source, run_id)
        if name not in views:
            known = ", ".join(views) or "none"
            raise NotFound(f"The plan has no view “{name}”. Choose from: {known}.")
        controls = Controls(dict(choices))
        blocks = views[name].build(self.checked(source).shown(self.plan(run_id)), controls)
        return Board(blocks, controls.offered)

    def _study(self, source: Source, run_id: str, name: str, study_id: str) -> Board:
        checked, result = self.checked(source), unpack(runs.result(self._database, study_id))
        return Board(checked.planner.show_study(name, checked.shown(self.plan(run_id)), result))

    def _comparison(self, lineup: Lineup) -> Comparison:
        return Comparison(
            [
                Entry(label, self.checked(source), self.plan(run_id), baseline)
                for label, source, run_id, baseline in lineup
            ]
        )

    def _compared(self, lineup: Lineup, choices: Choices) -> Board:
        controls = Controls(dict(choices))
        return Board(comparison_blocks(self.comparison(lineup), controls), controls.offered)
