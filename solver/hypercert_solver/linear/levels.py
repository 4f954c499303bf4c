"""The least minimizer on the grid, by divide and conquer (Hochbaum; Chambolle and Darbon).

The set {x > τ} is the smallest least cut when each mass takes up what it would at τ + ½, and the
bounds that τ passes are sources and sinks. The links that it cuts are full for good, so the two
sides are problems of their own. A round tests every connected part at a τ of its own, and goes on
from the flow that the last round left.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..graphs import Parts
from .network import CutNetwork
from .scaling import Scaled


def find_levels(network: CutNetwork, tick: Callable[[], None]) -> None:
    """Decide every node."""
    data, thresholds = network.data, _BoundThresholds(network.data)
    while network.undecided.any():
        parts = network.undecided_parts()
        nodes, part, entry = parts.nodes, parts.of_node, data.at(parts.nodes)
        low, high = (known[nodes[parts.starts[:-1]]] for known in (network.low, network.high))
        unmet, mass = network.unmet[nodes], data.mass[entry]
        least, most = data.least[entry], data.most[entry]

        # A part is tested at the middle one of its bounds, or failing that at its mean.
        total_mass = parts.each(np.add, mass)
        by_least, by_most = least > low[part], most < high[part]
        by_bound, tau = parts.each(np.logical_or, by_least | by_most), low.copy()
        if (by_bound & (high - low > 1)).any():
            tau[by_bound] = thresholds.middle(parts, by_least, by_most)[by_bound]
        if (by_mean := ~by_bound & (total_mass > 0)).any():
            total, m = parts.each(np.add, unmet)[by_mean], total_mass[by_mean]
            nearest = -((m - total) // (2 * m))
            tau[by_mean] = np.clip(nearest, low[by_mean], high[by_mean] - 1)

        taken = np.zeros(len(nodes), data.dtype)
        if data.has_mass:
            taken = np.clip(mass * (2 * tau + 1)[part], -data.plenty, data.plenty)
        if by_bound.any():
            taken[least > tau[part]], taken[most <= tau[part]] = -data.plenty, data.plenty
        excess, above = network.flow.route(parts, unmet - taken, tick)
        network.unmet[nodes] = excess + taken

        lows, highs = np.column_stack((low, tau + 1)), np.column_stack((tau, high))
        # With no mass and no bound in between, every τ gives the same cut.
        ends = ~by_bound & ~by_mean
        lows[ends, 1] = high[ends]
        # If nothing is above the mean, no mass is below it.
        massless_vertex = (mass == 0) & (nodes < data.problem.n)
        level = by_mean & ~parts.each(np.logical_or, above | massless_vertex)
        lows[level, 0] = tau[level]
        network.divide(parts, above, lows, highs)


class _BoundThresholds:
    """The tests that settle a bound: τ = a − 1 for a lower one, and τ = b for an upper one."""

    def __init__(self, data: Scaled) -> None:
        self._data = data

    @cached_property
    def _ranked(self) -> tuple[np.ndarray, np.ndarray]:
        """The thresholds in rising order, and the rank of each vertex's two."""
        problem, n = self._data.problem, self._data.problem.n
        present = np.append(problem.at_least.present, problem.at_most.present)
        thresholds = np.append(self._data.least[:n] - 1, self._data.most[:n])[present]
        rank = np.zeros(2 * n, np.int64)
        values, rank[present] = np.unique(thresholds, return_inverse=True)
        return values, rank.reshape(2, n)

    def middle(self, parts: Parts, by_least: np.ndarray, by_most: np.ndarray) -> np.ndarray:
        """For each part, a threshold halfway in rank between those of the bounds in the masks."""
        (values, ranks), count = self._ranked, len(parts.starts) - 1
        lowest, highest = np.full(count, len(values) - 1), np.zeros(count, int)
        for chosen, rank in zip((by_least, by_most), ranks, strict=True):
            np.minimum.at(lowest, parts.of_node[chosen], rank[parts.nodes[chosen]])
            np.maximum.at(highest, parts.of_node[chosen], rank[parts.nodes[chosen]])
        return values[(lowest + highest) // 2]
