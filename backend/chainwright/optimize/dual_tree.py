"""Branching on yes/no choices, with bounds from a Lagrangian function."""

import heapq
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.search import Search
from chainwright.optimize.volume import Ascent, Dual, ascend

_SETTLED = 0.03
_CONVERGED = 1e-4  # the pace
_MOST_BYTES = 4e8  # of the prices that open nodes keep

_STEPS, _PROBING_STEPS = 150, 60
_MOST_SPLITS, _MOST_PARTS, _FEW_LEFT = 250, 30, 8
_WORTH_PROBING = 0.1  # of doubt


@dataclass(frozen=True)
class Node:
    lower: Bools
    upper: Bools
    ascent: Ascent

    @property
    def doubt(self) -> Floats:
        """How far each free choice is from yes or no."""
        return np.minimum(self.ascent.choices, 1 - self.ascent.choices) * (self.lower != self.upper)


class DualTree:
    """`dual_within` gives the function with some choices decided; negated, for a maximisation."""

    def __init__(
        self, dual_within: Callable[[Bools, Bools], Dual], stakes: Floats, search: Search
    ) -> None:
        self._dual_within, self._stakes, self._search = dual_within, stakes, search
        self._sign = -1 if search.maximise else 1

    def plant(self, lower: Bools, upper: Bools, prices: Floats, rounds: Sequence[int]) -> None:
        """Works out the root, reporting its bound after each round of so many steps."""
        pace = 0.1
        for steps in rounds:
            ascent = ascend(self._dual_within(lower, upper), prices, self._search, steps, pace=pace)
            prices, pace = ascent.prices, ascent.pace
            self._search.prove(self._sign * ascent.bound)
            if pace < _CONVERGED:
                break
        self.root = self.likeliest = Node(lower, upper, ascent)
        self._order = itertools.count()
        self._open = [(ascent.bound, next(self._order), self.root)]

    def relax(
        self, start: Node, lower: Bools, upper: Bools, steps: int = _STEPS, cutoff: float = np.inf
    ) -> Node:
        pace = max(2 * start.ascent.pace, 0.025)
        dual = self._dual_within(lower, upper)
        return Node(
            lower,
            upper,
            ascend(dual, start.ascent.prices, self._search, steps, pace=pace, cutoff=cutoff),
        )

    def dive(self, node: Node, among: Bools) -> Node:
        """Decides the choices `among`, saying yes to the likeliest first."""
        while (free := among & (node.lower != node.upper)).any() and not self._search.over:
            likely = np.where(free, node.ascent.choices, -1.0)
            lower, upper = (
                node.lower | (likely > 0.9),
                node.upper & ~(free & (likely < _SETTLED / 10)),
            )
            doubtful = free & ~lower & (likely > _SETTLED)
            if not doubtful.any():
                return self.relax(node, lower, upper & (lower | ~free))
            likeliest = np.argmax(np.where(doubtful, likely, -1.0))
            yes, no = lower.copy(), upper.copy()
            yes[likeliest], no[likeliest] = True, False
            children = [self.relax(node, yes, upper)]
            if likely[likeliest] < 0.6:
                children.append(self.relax(node, lower, no, cutoff=children[0].ascent.bound))
            node = min(children, key=lambda child: child.ascent.bound)
        return node

    def parts_below(self, value: float, major: Bools, seconds: float) -> list[Node]:
        """Nodes that between them hold every plan better than `value`, the likeliest first.

        They have the `major` choices decided, if that takes only a few. If not, there is one.
        """
        cutoff, turn = self._sign * value, self._search.part(seconds=seconds)
        left = [node for bound, _, node in sorted(self._open) if bound < cutoff]
        if len(self._open) > _MOST_PARTS and len(left) <= _FEW_LEFT:  # the tree is nearly done
            return [self._probe(node, cutoff, turn) for node in left]
        whole = self._probe(self.root, cutoff, turn)
        parts: list[Node] = []
        waiting = [whole]
        for _ in range(_MOST_SPLITS):
            if not waiting or turn.over or len(parts) > _MOST_PARTS:
                break
            node = waiting.pop()
            free = major & (node.lower != node.upper)
            if not free.any():
                parts.append(node)
                continue
            children = self._split(node, int(np.argmax(np.where(free, node.doubt, -1.0))), cutoff)
            waiting += [child for child in children if child.ascent.bound < cutoff]
        return [whole] if waiting else sorted(parts, key=lambda part: part.ascent.bound)

    def _split(self, node: Node, choice: int, cutoff: float) -> list[Node]:
        one = np.arange(len(node.lower)) == choice
        sides = [(node.lower | one, node.upper), (node.lower, node.upper & ~one)]
        return [self.relax(node, lower, upper, cutoff=cutoff) for lower, upper in sides]

    def _probe(self, node: Node, cutoff: float, turn: Search) -> Node:
        """Decides each choice whose other side cannot come below `cutoff`."""
        lower, upper, likely = node.lower.copy(), node.upper.copy(), node.ascent.choices > 0.5
        for choice in np.argsort(-self._stakes).tolist():
            if lower[choice] == upper[choice] or node.doubt[choice] > _WORTH_PROBING or turn.over:
                continue
            lower[choice] = upper[choice] = not likely[choice]
            if self.relax(node, lower, upper, _PROBING_STEPS, cutoff).ascent.bound >= cutoff:
                lower[choice] = upper[choice] = likely[choice]
            else:
                lower[choice], upper[choice] = False, True
        return Node(lower, upper, node.ascent)

    def raise_bound(self, seconds: float = np.inf, splits: float = np.inf) -> None:
        """Splits the node of least bound, again and again, and keeps it as `likeliest`."""
        search, order, nodes = self._search, self._order, self._open
        turn, sign, root = search.part(seconds=seconds), self._sign, self.root
        while splits > 0 and not turn.over and len(nodes) * root.ascent.prices.nbytes < _MOST_BYTES:
            splits -= 1
            bound, _, node = heapq.heappop(nodes)
            self.likeliest = node
            if (worth := self._worth_of_splitting(node)).any():
                children = self._split(node, int(np.argmax(worth)), sign * search.cutoff)
            else:  # with no doubt left, only more steps can help
                children = [self.relax(node, node.lower, node.upper, cutoff=sign * search.cutoff)]
            for child in children:
                heapq.heappush(nodes, (max(bound, child.ascent.bound), next(order), child))
            search.prove(sign * nodes[0][0])
            search.step()
            # Steps that gain nothing may still stir up doubt, and then there is a split to try.
            is_settled = not worth.any() and not self._worth_of_splitting(child).any()
            if is_settled and nodes[0][0] <= bound + 1e-9 * abs(bound) and child.ascent.pace < 1e-3:
                return

    def _worth_of_splitting(self, node: Node) -> Floats:
        return np.maximum(node.doubt - _SETTLED, 0.0) * self._stakes
