"""Kernels that search herd schedules period by period, guided and pruned by the outlook."""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.kernels import inlined, kernel
from chainwright.planners.livestock.floor import Floor
from chainwright.planners.livestock.outlook import Outlook

_CHILDREN = 6  # of one state of the beam


class States(NamedTuple):
    """Partial schedules, one a row."""

    clean: Ints  # row, farm: the first period in which its next herd may arrive
    owed: Ints  # row, farm
    arrived: Ints
    lost: Floats
    cost: Floats  # the floor so far


@kernel
def new_states(floor: Floor, rows: int) -> States:
    owed = np.zeros((rows, len(floor.size)), np.int64)
    for farm in range(len(floor.size)):
        owed[0, farm] = floor.owed[farm]
    return States(
        np.zeros_like(owed),
        owed,
        np.zeros(rows, np.int64),
        np.zeros(rows),
        np.full(rows, floor.constant),
    )


@inlined
def _close_period(
    floor: Floor, period: int, arrived: int, lost: float, count: int
) -> tuple[float, float, int]:
    """With `count` more animals: the period's floor, the demand lost so far, and the surplus's band."""
    now_lost = max(lost, floor.needed[period] - arrived - count - 1e-9)
    if now_lost - lost > floor.may_lose[period] + 1e-7:
        return np.inf, lost, 0
    written_off = int(now_lost + 2e-9)
    band = floor.band_of[max(0, arrived + count + written_off - floor.due[period])]
    losses = floor.loss_cost[period] * (written_off - int(lost + 2e-9))
    return (
        floor.batch_cost[period, count] + losses + floor.surplus_cost[period, band],
        now_lost,
        band,
    )


@inlined
def _farm_choices(
    floor: Floor, outlook: Outlook, period: int, states: States, row: int, extra: Floats
) -> tuple[float, int]:
    """Fills in what a herd from each farm adds: infinity if it cannot, minus infinity if it must.

    Returns the floor and the farms' outlook with only the herds that must come, and their animals.
    """
    base, count, last = states.cost[row], 0, len(floor.due)
    for farm in range(len(extra)):
        clean, owed = states.clean[row, farm], states.owed[row, farm]
        waiting, selling = outlook.farms[farm, max(clean, period + 1), owed], np.inf
        if clean <= period:
            later = outlook.farms[farm, min(period + floor.spacing, last), max(owed - 1, 0)]
            selling = floor.herd_cost[farm, period] + later
        if waiting == np.inf:
            base, count, extra[farm] = base + selling, count + floor.size[farm], -np.inf
        else:
            base, extra[farm] = base + waiting, selling - waiting
    return base, count


@inlined
def _advance(
    floor: Floor, period: int, old: States, row: int, herds: Bools, new: States, to: int
) -> None:
    count, cost = 0, old.cost[row]
    for farm in range(len(herds)):
        new.clean[to, farm], new.owed[to, farm] = old.clean[row, farm], old.owed[row, farm]
        if herds[farm]:
            new.clean[to, farm] = min(period + floor.spacing, len(floor.due))
            new.owed[to, farm] = max(old.owed[row, farm] - 1, 0)
            count, cost = count + floor.size[farm], cost + floor.herd_cost[farm, period]
    added, lost, _ = _close_period(floor, period, old.arrived[row], old.lost[row], count)
    new.arrived[to], new.lost[to], new.cost[to] = old.arrived[row] + count, lost, cost + added


@kernel
def beam(floor: Floor, outlook: Outlook, width: int, whims: Floats, urgency: float) -> Bools:
    """Schedules by (schedule, farm, period), from a beam that keeps the likeliest `width`.

    Of the sets of herds that deliver the same number, a state tries only the cheapest. `whims`
    break ties among them, and `urgency` favours farms that still owe a herd.
    """
    farms, periods = floor.herd_cost.shape
    states, following, live = new_states(floor, width), new_states(floor, width), 1
    parents, herds = (
        np.zeros((periods, width), np.int64),
        np.zeros((periods, width, farms), np.bool_),
    )
    scores, sets = np.empty(width * _CHILDREN), np.zeros((width * _CHILDREN, farms), np.bool_)
    extra, counts = np.empty(farms), np.zeros(_CHILDREN, np.int64)
    cost, taken = (
        np.empty(floor.batch_cost.shape[1]),
        np.zeros((farms, floor.batch_cost.shape[1]), np.bool_),
    )
    for period in range(periods):
        scores[:] = np.inf
        for row in range(live):
            base, forced = _farm_choices(floor, outlook, period, states, row, extra)
            cost[0], reach, top = 0.0, 0, scores[row * _CHILDREN : (row + 1) * _CHILDREN]
            for farm in range(farms):
                base += urgency * (states.owed[row, farm] - (extra[farm] == -np.inf))
                if abs(extra[farm]) < np.inf:
                    size, price = (
                        floor.size[farm],
                        extra[farm] + whims[farm, period] - urgency * (states.owed[row, farm] > 0),
                    )
                    cost[reach + 1 : reach + size + 1] = np.inf
                    taken[farm, :size] = False
                    for before in range(reach, -1, -1):
                        with_it = cost[before] + price
                        taken[farm, before + size] = with_it < cost[before + size]
                        cost[before + size] = min(with_it, cost[before + size])
                    reach += size
            for count in range(reach + 1):
                if cost[count] == np.inf:
                    continue
                added, _, band = _close_period(
                    floor, period, states.arrived[row], states.lost[row], forced + count
                )
                score, place = (
                    base + cost[count] + added + outlook.plant[period + 1, band],
                    _CHILDREN - 1,
                )
                if score < top[place]:
                    while place > 0 and score < top[place - 1]:
                        top[place], counts[place], place = (
                            top[place - 1],
                            counts[place - 1],
                            place - 1,
                        )
                    top[place], counts[place] = score, count
            for place in range(_CHILDREN):
                count = counts[place]
                for farm in range(farms - 1 if top[place] < np.inf else -1, -1, -1):
                    chosen = abs(extra[farm]) < np.inf and taken[farm, count]
                    sets[row * _CHILDREN + place, farm] = chosen or extra[farm] == -np.inf
                    count -= floor.size[farm] * chosen
        ranked, live = np.argsort(scores[: live * _CHILDREN]), 0
        for child in ranked[:width]:
            if scores[child] < np.inf:
                _advance(floor, period, states, child // _CHILDREN, sets[child], following, live)
                parents[period, live] = child // _CHILDREN
                for farm in range(farms):
                    herds[period, live, farm] = sets[child, farm]
                live += 1
        states, following = following, states
    schedules = np.zeros((min(live, 200), farms, periods), np.bool_)
    for schedule in range(len(schedules)):
        row = schedule
        for period in range(periods - 1, -1, -1):
            for farm in range(farms):
                schedules[schedule, farm, period] = herds[period, row, farm]
            row = parents[period, row]
    return schedules


class Stack(NamedTuple):
    """A depth-first search that can be left and taken up again."""

    states: States  # by period: at its start
    herds: Bools  # period, farm: on the current path
    extra: Floats  # farm: room to work in
    sets: Ints  # sets of herds still to try, as bit masks, period after period
    counts: Ints
    scores: Floats
    top: Ints  # period: where its sets end, or -1 before they are listed
    depth: Ints  # one entry; -1 once the search is complete, and -2 if the stack overflowed
    least: Floats  # period: the least score that was pruned or listed below its state
    # What is learnt of the rest of the horizon, by a state's fingerprint. It outlasts a pass.
    known: Ints
    known_rest: Floats


@inlined
def _fingerprint(states: States, period: int) -> int:
    """Paths that differ only in what can no longer matter meet in one state."""
    mixed = (
        (period + 1) * 1_000_003 + states.arrived[period] + (int(states.lost[period] * 2**20) << 24)
    )
    for farm in range(states.clean.shape[1]):
        mixed = (mixed ^ mixed >> 29) * 0x5851F42D4C957F2D
        mixed += max(states.clean[period, farm], period) * 4099 + states.owed[period, farm]
    mixed = (mixed ^ mixed >> 29) * 0x5851F42D4C957F2D
    return mixed ^ mixed >> 32


@inlined
def _list_sets(
    floor: Floor, outlook: Outlook, twin: Ints, stack: Stack, period: int, limit: float
) -> int:
    """Pushes each set of herds whose score is below `limit`. Returns how many it looked at."""
    states, extra = stack.states, stack.extra
    first = stack.top[period - 1] if period else 0
    base, forced = _farm_choices(floor, outlook, period, states, period, extra)
    stack.sets[first], stack.counts[first], stack.scores[first], end = 0, forced, base, first + 1
    for farm in range(len(twin)):
        stack.sets[first] |= (extra[farm] == -np.inf) << farm
    for farm in range(len(twin)):
        if abs(extra[farm]) == np.inf:
            continue
        if 2 * end - first >= len(stack.sets):
            return -1
        # Of two farms that are alike and in the same state, the later is only used with the earlier.
        other = twin[farm]
        alike = (
            other >= 0
            and abs(extra[other]) < np.inf
            and states.owed[period, other] == states.owed[period, farm]
        )
        for entry in range(first, end):
            if not alike or stack.sets[entry] >> other & 1:
                stack.sets[end], stack.counts[end] = (
                    stack.sets[entry] | 1 << farm,
                    stack.counts[entry] + floor.size[farm],
                )
                stack.scores[end], end = stack.scores[entry] + extra[farm], end + 1
    kept = first
    for entry in range(first, end):
        added, _, band = _close_period(
            floor, period, states.arrived[period], states.lost[period], stack.counts[entry]
        )
        score = stack.scores[entry] + added + outlook.plant[period + 1, band]
        if score < limit:
            stack.sets[kept], stack.scores[kept], kept = stack.sets[entry], score, kept + 1
        else:
            stack.least[period] = min(stack.least[period], score)
    stack.top[period] = kept
    return end - first + len(twin)


@kernel
def search_deeper(
    floor: Floor, outlook: Outlook, twin: Ints, stack: Stack, limit: float, work: int, found: Bools
) -> int:
    """Goes on for some `work`, and writes each schedule with a floor below `limit` to `found`."""
    farms, periods = floor.herd_cost.shape
    period, count = stack.depth[0], 0
    while period >= 0 and work > 0 and count < len(found):
        if stack.top[period] < 0:
            stack.least[period] = np.inf
            looked_at = _list_sets(floor, outlook, twin, stack, period, limit)
            work -= looked_at
            if looked_at < 0:
                period = -2
                break
        if stack.top[period] == (stack.top[period - 1] if period else 0):
            key = _fingerprint(stack.states, period)
            slot = key & len(stack.known) - 1
            stack.known[slot], stack.known_rest[slot] = (
                key,
                stack.least[period] - stack.states.cost[period],
            )
            if period:
                stack.least[period - 1] = min(stack.least[period - 1], stack.least[period])
            stack.top[period], period = -1, period - 1
            continue
        stack.top[period] -= 1
        for farm in range(farms):
            stack.herds[period, farm] = stack.sets[stack.top[period]] >> farm & 1
        if period < periods - 1:
            _advance(
                floor, period, stack.states, period, stack.herds[period], stack.states, period + 1
            )
            key = _fingerprint(stack.states, period + 1)
            slot = key & len(stack.known) - 1
            score = stack.states.cost[period + 1] + stack.known_rest[slot]
            if stack.known[slot] == key and score >= limit:
                stack.least[period] = min(stack.least[period], score)
            else:
                period += 1
            continue
        stack.least[period] = min(stack.least[period], stack.scores[stack.top[period]])
        for farm in range(farms):
            for earlier in range(periods):
                found[count, farm, earlier] = stack.herds[earlier, farm]
        count += 1
    stack.depth[0] = period
    return count
