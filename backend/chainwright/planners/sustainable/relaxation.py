"""Relaxations of the sustainable model: trips in fractions, and periods merged. The fleet stays whole."""

import numpy as np

from chainwright.arrays import Ints
from chainwright.optimize.merging import Groups, merged
from chainwright.optimize.program import Program
from chainwright.planners.sustainable.model import SustainableModel


def require_a_truck(model: SustainableModel) -> None:
    """A site that sends anything by road needs a whole truck, however few hours it drives.

    That is implied in whole numbers, but a solver that is told it need not branch to find it out.
    """
    data, of, lanes = model.data, model.variables, model.data.lanes
    by_road = ((data.modes.kind == "truck") & np.isfinite(data.modes.hours))[lanes.mode] & (
        lanes.distance > 0
    ).all(axis=1)
    flows = np.where(by_road[:, None, None], of.flows, -1)
    from_source = np.maximum(data.supply, data.return_limits[1]).sum(axis=2)
    pairs, pair = np.unique(
        np.stack([lanes.origin, lanes.destination]), axis=1, return_inverse=True
    )
    to_customer = data.demand.sum(axis=(1, 2))[pairs[1]]
    for most, site, rows_of in (
        (from_source, np.arange(len(from_source)), lanes.origin),
        (to_customer[:, None], pairs[0], pair.ravel()),
    ):
        rows = model.at_most(0.0, (most > 0) & np.isfinite(most))
        model.add(rows[rows_of][..., None], flows)
        model.add(rows[..., None], of.trucks[site][:, None], -most[..., None])
    must_return = data.return_limits[0].sum(axis=(1, 2)) > 0
    must_return[lanes.origin[~by_road]] = False
    model.add(model.at_least(1.0, must_return)[:, None], of.trucks)


def with_periods_merged(
    model: SustainableModel, program: Program, blocks: list[Ints]
) -> tuple[Program, Ints]:
    """The programme with each block of periods as one, and the place in it of each column."""
    data, of = model.data, model.variables
    period_of = np.full(model.size + 1, -1)
    for timed in (of.made, of.stock, of.flows, of.trips):
        period_of[timed] = np.arange(data.periods)
    latest = np.full(len(program.row_lower) + 1, -1)
    np.maximum.at(latest, program.rows, period_of[program.columns])
    periodic = [
        family
        for family in model.families
        if family.shape[-1:] == (data.periods,)
        and ((latest[family] == np.arange(data.periods)) | (latest[family] < 0)).all()
    ]
    # Weighted as the objective weights them, the periods of a block have the same costs.
    weight = data.margin_weight + 1e-12 if data.aim.objective == "npv" else np.ones(data.periods)
    rows, columns = Groups.apart(len(program.row_lower)), Groups.apart(model.size)
    for block in blocks:
        for groups, families in ((rows, periodic), (columns, (of.made, of.flows, of.trips))):
            for family in families:
                groups.join(family[..., block], weight[block] / weight[block].sum())
    return merged(program, rows, columns)
