"""The linear system of a plain graph, and its factor, which many demands can share."""

import operator
from functools import cached_property, partial

import numpy as np

from ..doubles import Doubles, Routing
from ..graphs import add_outflow
from ..kernels import together
from ..laplacian import Laplacian, Topology

_WORTH_A_THREAD = 100_000  # Links. The forest is then found beside the factor.

Shelf = dict[str, "System"]  # where a system waits for the next problem


class System:
    """All that depends only on the edges, the masses and which vertices are fixed.

    Masses and fixed vertices lead to a last node, the ground. Edges of one pin carry nothing.
    """

    def __init__(self, data: Doubles) -> None:
        self._problem, self.mass = data.problem, data.mass
        graph = data.problem.hypergraph
        pairs = slice(None) if (graph.sizes == 2).all() else graph.sizes == 2
        self.first, self.weight = graph.starts[:-1][pairs], data.weight[pairs]
        pins = graph.pins.astype(np.uint32)
        self.high, self.low = pins[self.first], pins[1:][self.first]
        routing = partial(Routing, data, self.high, self.low, self.weight, data.mass)
        if len(self.weight) < _WORTH_A_THREAD:
            self.routing = routing()
        else:
            self.routing, _ = together(operator.call, [(routing,), (lambda: self._laplacian,)])

    @staticmethod
    def of(data: Doubles, shelf: Shelf | None) -> "System":
        """The one on the shelf, if it serves. Otherwise a new one, which takes its place."""
        if shelf is None:
            return System(data)
        if "system" not in shelf or not shelf["system"]._serves(data):
            shelf.clear()
            shelf["system"] = System(data)
        return shelf["system"]

    def _serves(self, data: Doubles) -> bool:
        own, other = self._problem.hypergraph, data.problem.hypergraph
        return (
            np.array_equal(self.mass, data.mass)
            and np.array_equal(self._problem.fixed, data.problem.fixed)
            and np.array_equal(own.starts, other.starts)
            and np.array_equal(own.pins, other.pins)
            and np.array_equal(self.weight, data.weight[other.sizes == 2])
        )

    @cached_property
    def _laplacian(self) -> Laplacian:
        n, fixed = self._problem.n, self._problem.fixed
        node = np.where(fixed, n, np.arange(n)).astype(np.uint32)
        massive = node[self._problem.massive & ~fixed]
        high, low = (node[self.high], node[self.low]) if fixed.any() else (self.high, self.low)
        high, low = np.append(high, massive), np.append(low, np.full_like(massive, n))
        topology = Topology(n + 1, np.zeros(1, np.uint32), np.zeros(0, np.uint32), high, low)
        laplacian = Laplacian(topology, np.concatenate((self.weight, self.mass[massive])))
        laplacian.factorize()
        return laplacian

    def release(self) -> None:
        """Free the factor."""
        vars(self).pop("_laplacian", None)

    @cached_property
    def moving(self) -> np.ndarray | slice:
        """The links that have an end which is not fixed."""
        fixed = self._problem.fixed
        return ~(fixed[self.high] & fixed[self.low]) if fixed.any() else slice(None)

    @cached_property
    def stiffness(self) -> np.ndarray:
        """The diagonal of the matrix."""
        return self.at_both_ends(self.weight) + self.mass

    @cached_property
    def anchors(self) -> np.ndarray:
        """The stiffest vertex of each floating component."""
        floating = np.flatnonzero(self._problem.floating)
        if not len(floating):
            return floating
        n, component = self._problem.n, self._problem.hypergraph.components[floating]
        stiffness, greatest, anchor = self.stiffness[floating], np.zeros(n), np.full(n, n)
        np.maximum.at(greatest, component, stiffness)
        np.minimum.at(anchor, component, np.where(stiffness == greatest[component], floating, n))
        return anchor[anchor < n]

    @cached_property
    def free(self) -> np.ndarray:
        """Whether each vertex is an unknown: it is neither fixed nor an anchor."""
        free = ~self._problem.fixed
        free[self.anchors] = False
        return free

    @cached_property
    def _root(self) -> np.ndarray:
        """The node from which each vertex is measured: its anchor, or else the ground."""
        n = self._problem.n
        if not len(self.anchors):
            return np.full(n, n)
        root, component = np.full(n, n), self._problem.hypergraph.components
        root[component[self.anchors]] = self.anchors
        return root[component]

    def response(self, load: np.ndarray, accuracy: float) -> np.ndarray:
        """The x that carries this load on the free vertices, and is 0 on the others."""
        load = np.append(load * self.free, 0)
        load -= np.bincount(self._root, load[:-1], len(load))
        potential = np.zeros(len(load))
        self._laplacian.solve(load, potential, np.zeros(0), accuracy)
        return (potential[:-1] - potential[self._root]) * self.free

    def currents(self, x: np.ndarray) -> np.ndarray:
        return self.weight * (x.take(self.high) - x.take(self.low))

    def outflow(self, x: np.ndarray) -> np.ndarray:
        """The matrix times x, link by link, so that only the currents are rounded."""
        total = self.mass * x
        add_outflow(self.currents(x), self.high, self.low, total)
        return total

    def at_both_ends(self, values: np.ndarray) -> np.ndarray:
        """For each vertex, the sum over its links."""
        n = self._problem.n
        return np.bincount(self.high, values, n) + np.bincount(self.low, values, n)
