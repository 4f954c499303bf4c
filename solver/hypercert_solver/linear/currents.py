"""From the levels on the grid to a certificate.

The tests prove that each group has a flow that leaves every node a demand that it can take up. The
flow that they leave need not be one, since excesses merge as they travel. Two more flows, within
the groups alone, put that right.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from certify import Certificate, PinVector, Vector
from certify.internal import require_room

from ..graphs import BACKWARD, EITHER, FORWARD, Parts
from ..network import UnboundedError
from ..rounding import vector
from .network import CutNetwork

_SPARSE = 0.7  # An η with a smaller share of its pins in use lists only those.


class Levels:
    """The groups of a network whose nodes are all decided.

    Raises:
        UnboundedError: if the problem has no optimum.
    """

    def __init__(self, network: CutNetwork, tick: Callable[[], None]) -> None:
        self._network, self._data, self._tick = network, network.data, tick
        data, n = network.data, network.data.problem.n
        self._entry = data.at(np.arange(len(network.group)))
        self._at_least = (network.low == data.least[self._entry]) & (network.low != -data.far)
        self._at_most = (network.low == data.most[self._entry]) & (network.low != data.far)
        if (rising := network.low[:n] == data.far).any():
            raise UnboundedError(np.flatnonzero(rising))
        self._bottomless = network.low == -data.far
        if network.unmet[self._bottomless].sum() < 0:
            raise UnboundedError(np.flatnonzero(self._bottomless[:n]))

    @cached_property
    def _fractions(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each group's exact level, as a numerator and a denominator; and each node's group."""
        network = self._network
        _, first, group = np.unique(network.group, return_index=True, return_inverse=True)
        unmet, mass = np.zeros((2, len(first)), self._data.dtype)
        np.add.at(unmet, group, network.unmet)
        np.add.at(mass, group, self._data.mass[self._entry])
        on_grid = mass == 0
        on_grid[group[self._at_least | self._at_most]] = True
        top, bottom = np.where(on_grid, network.low[first], unmet), np.where(on_grid, 1, 2 * mass)
        common = np.gcd(top, bottom)
        return (top // common).astype(object), (bottom // common).astype(object), group

    def denominator(self, most_bits: float = math.inf) -> int | None:
        """The least that turns the exact levels into whole steps, unless it is longer than this."""
        common, problem = 1, self._data.problem
        for bottom in set(self._fractions[1]) if self._data.has_mass else ():
            common = math.lcm(common, bottom)
            if common.bit_length() > most_bits:
                return None
            require_room(
                problem.n + len(problem.hypergraph.pins),
                "the exact optimum (--rtol needs less)",
                common.bit_length(),
            )
        return common

    def on_the_grid(self) -> Certificate:
        """Exact where there is no mass.

        A mass may be left a demand that is wrong by 4m units, where m is the total mass. That is
        as much as can gather at one node, so only the nodes without a mass need be put right.
        """
        network, data = self._network, self._data
        mass = data.mass[self._entry]
        taken, slack = mass, mass
        if data.has_mass:
            taken, slack = 2 * mass * network.low, (mass > 0).astype(data.dtype) * (4 * mass.sum())
        self._settle(network.unmet, taken - slack, taken + slack)
        return self._certificate(network.low, 1, network.currents())

    def exactly(self) -> Certificate:
        """Each group is settled in a unit of its own. This uses the flow up."""
        network, data, whole = self._network, self._data, self.denominator() or 1
        if not data.has_mass:
            return self.on_the_grid()
        (top, bottom, group), flow = self._fractions, network.flow
        tail, head = group[flow.tail], group[flow.head]
        own_unit = np.where(tail == head, tail, -1)
        flow.scale(np.append(bottom, 1)[own_unit])
        taken = 2 * data.mass[self._entry] * top[group]
        self._settle(network.unmet * bottom[group], taken, taken)
        eta = network.currents(np.append(whole // bottom, whole)[own_unit], whole)
        return self._certificate((top * (whole // bottom))[group], whole, eta)

    def _settle(self, unmet: np.ndarray, least: np.ndarray, most: np.ndarray) -> None:
        """Bring each node's unmet demand between these two, or past one of them at a bound."""
        network, flow = self._network, self._network.flow
        plenty = flow.largest // 4
        least, most = least.copy(), most.copy()
        least[self._at_least], most[self._at_most] = -plenty, plenty
        if self._is_graph_cut():
            free = np.flatnonzero(~self._data.problem.fixed)
            demand = self._data.demand[free]
            least[free] = np.maximum(least[free], np.minimum(demand, 0))
            most[free] = np.minimum(most[free], np.maximum(demand, 0))
        elif not self._data.has_mass:
            # What is left at an edge's own node can mostly go back to a bound in one step.
            for limit, passes, only in ((most, np.greater, FORWARD), (least, np.less, BACKWARD)):
                if (wrong := passes(unmet, limit)).any():
                    self._route(flow.around(wrong, network.group), unmet, limit, only)
        # The second flow must not undo the first.
        for limit, passes, only in ((most, np.greater, EITHER), (least, np.less, BACKWARD)):
            if (wrong := passes(unmet, limit)).any():
                groups = np.isin(network.group, network.group[wrong])
                self._route(flow.parts(groups, network.group), unmet, limit, only)

    def _route(self, parts: Parts, unmet: np.ndarray, limit: np.ndarray, only: int) -> None:
        flow = self._network.flow
        limit = np.clip(limit[parts.nodes], -flow.largest // 4, flow.largest // 4)
        excess, _ = flow.route(parts, unmet[parts.nodes] - limit, self._tick, only)
        unmet[parts.nodes] = excess + limit

    def _is_graph_cut(self) -> bool:
        """Then η is made a true maximum flow: no free vertex sends or keeps more than its own."""
        data, problem = self._data, self._data.problem
        if data.has_mass or problem.hypergraph.sizes.max(initial=0) != 2:
            return False
        least, most = data.least[:-1], data.most[:-1]
        low, high = least.min(), most.max()
        on_two_levels = ((least == low) | (least == high)) & ((most == low) | (most == high))
        return bool(low != -data.far and high != data.far and on_two_levels.all())

    def _certificate(self, x: np.ndarray, whole: int, eta: np.ndarray) -> Certificate:
        data, graph = self._data, self._data.problem.hypergraph
        x = self._lifted(x[: graph.n], whole)
        used = np.flatnonzero(eta)
        pins = used if len(used) < _SPARSE * len(eta) else slice(None)
        # The currents may need only some of the levels' denominators, which can be very long.
        currents = (vector if whole > 1 else _vector)(eta[pins], data.unit / whole)
        common = int(np.gcd.reduce(x, initial=0)) or 1
        return Certificate(
            _vector(x // common, data.step * common / whole),
            PinVector(graph.pin_edge[pins], graph.pins[pins], currents),
        )

    def _lifted(self, x: np.ndarray, whole: int) -> np.ndarray:
        """Vertices that could sink for ever at no cost are put as near to 0 as is safe."""
        if not (sunk := self._bottomless[: len(x)]).any():
            return x
        component = self._data.problem.hypergraph.components
        ceiling, most = np.zeros(len(x), x.dtype), self._data.most[:-1].astype(x.dtype) * whole
        np.minimum.at(ceiling, component, np.where(sunk, most, x))
        return np.where(sunk, ceiling[component], x)


def _vector(integers: np.ndarray, unit: mpq) -> Vector:
    return Vector(integers, 1 / unit)
