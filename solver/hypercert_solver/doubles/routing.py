"""Currents that meet the demand: what they leave unmet is sent along a spanning forest."""

import copy
import math

import numpy as np
from gmpy2 import mpq

from certify.internal import words

from ..graphs import Forest, add_outflow, strongest_first
from ..numbers import multiplied, narrowed, quotients, two_to
from .data import Doubles, grid_exponent

_HEAVY = 2.0**-10  # Of the degree. Such a mass absorbs an imbalance as cheaply as a forest would.


class Routing:
    """A maximum spanning forest of some links, among the vertices and any further nodes.

    Fixed and heavy vertices need no balance, and so count as one node, the ground. A lighter mass
    is one more link to it, unless the problem is one-sided. Currents run from ``high`` to
    ``low``.
    """

    def __init__(
        self,
        data: Doubles,
        high: np.ndarray,
        low: np.ndarray,
        strength: np.ndarray,
        mass_strength: np.ndarray,
        light_below: float = _HEAVY,
    ) -> None:
        problem, self._data, self._high, self._low = data.problem, data, high, low
        self._ground = ground = max(problem.n, int(low.max(initial=0)) + 1)
        heavy = data.mass > (0 if data.one_sided else light_below * data.degree)
        self._heavy, self._free = np.flatnonzero(heavy & ~problem.fixed), ~heavy & ~problem.fixed
        self._light = light = np.flatnonzero(self._free & problem.massive).astype(np.uint32)
        node = np.arange(ground + 1, dtype=np.uint32)
        node[: problem.n][~self._free] = ground
        self._forest = Forest(
            strongest_first(np.concatenate((strength, mass_strength[light])))[0],
            np.concatenate((node[high], light)),
            np.concatenate((node[low], np.full_like(light, ground))),
            ground + 1,
        )

    def for_data(self, data: Doubles) -> "Routing":
        """The same forest, for a problem that differs only in its demand and its fixed values."""
        routing = copy.copy(self)
        routing._data = data
        return routing

    def balanced(self, current: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, float]:
        """The currents once balanced in floats, and the light masses' part of the gap."""
        unmet = self._unmet(current, x)
        unmet[: len(x)] *= self._free
        balanced = np.concatenate((current, np.zeros(len(self._light))))
        balanced[self._forest.links] += self._routed(unmet)
        balanced, to_ground = balanced[: len(current)], balanced[len(current) :]
        return balanced, (to_ground**2 / self._data.mass[self._light]).sum() / 2

    def heavy_gap(self, current: np.ndarray, x: np.ndarray) -> float:
        """The heavy masses' part of the gap: what each would gain by its best move."""
        if not len(heavy := self._heavy):
            return 0.0
        data, unmet, at = self._data, self._unmet(current, x)[heavy], x[heavy]
        move = (unmet / data.mass[heavy]).clip(data.least[heavy] - at, data.most[heavy] - at)
        return (move * (unmet - data.mass[heavy] * move / 2)).sum()

    def exact(self, current: np.ndarray, x: np.ndarray, gap: float) -> tuple[np.ndarray, mpq]:
        """Multiples of a unit that balance exactly, on a grid that adds little to the gap."""
        data, forest, links = self._data, self._forest, len(current)
        demand, mass = data.problem.demand, data.mass[data.problem.massive]
        current = np.concatenate((current, (data.mass * x)[self._light]))
        # A link of the forest may collect the rounding errors of all the others.
        resistance = len(current) * ((1 / data.weight).sum() + (1 / mass).sum())
        loaded = np.flatnonzero(self._free & (data.demand != 0))
        # A grid as fine as the demand's own makes no number longer, and leaves less to route.
        own = 1 / float(demand.denominator & -demand.denominator) if len(loaded) else math.inf
        exponent = grid_exponent(min(math.sqrt(gap / resistance) / 4, own), abs(current).sum())
        np.rint(np.ldexp(current, -exponent, out=current), out=current)
        whole, spacing = current.astype(np.int64), two_to(exponent)
        del current
        unmet = np.zeros(forest.nodes, np.int64)
        add_outflow(whole, forest.low, forest.high, unmet)
        over = math.lcm(int(spacing.denominator), int(demand.denominator) if len(loaded) else 1)
        factor = int(spacing * over)
        wanted = multiplied(words(demand)[loaded], over // int(demand.denominator))
        # Whole steps of the grid and the rest are routed apart, since each fits 64 bits as a rule.
        steps, parts = quotients(wanted, factor)
        unmet, steps = narrowed(unmet, steps)
        unmet[loaded] += steps
        whole = whole.astype(unmet.dtype, copy=False)
        whole[forest.links] += self._routed(unmet)
        whole = multiplied(whole, factor)
        if parts.any():
            (parts,) = narrowed(parts)
            rest = np.zeros(forest.nodes, parts.dtype)
            rest[loaded] = parts
            fine = np.zeros(len(whole), rest.dtype)
            fine[forest.links] = self._routed(rest)
            whole = np.add(whole, fine)
        return whole[:links], mpq(1, over)

    def _unmet(self, current: np.ndarray, x: np.ndarray) -> np.ndarray:
        unmet = np.zeros(self._ground + 1)
        unmet[: len(x)] = self._data.demand - self._data.mass * x
        add_outflow(current, self._low, self._high, unmet)
        return unmet

    def _routed(self, unmet: np.ndarray) -> np.ndarray:
        """Currents on the forest's links by which each node but the ground sends out so much."""
        unmet[-1] = -unmet[:-1].sum()
        return self._forest.currents(unmet)
