"""One factor, conjugate gradients, and Ohm's law for η."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from certify import Certificate, PinVector, Problem, Vector

from ..doubles import Doubles, Routing, Tolerances, floats, in_doubles
from ..laplacian import Laplacian, Topology
from ..rounding import pin_vector

_MOST_SOLVES = 5


def is_plain(data: Doubles) -> bool:
    return not data.one_sided and bool(data.problem.hypergraph.sizes.max(initial=0) == 2)


def plain_graph_proposals(
    data: Doubles, tolerances: Tolerances, report: Callable[[float], None]
) -> Iterator[Certificate]:
    """A certificate that should meet the tolerances; none if that is beyond this method."""
    problem, graph = data.problem, _Graph(data)
    system, load = graph.grounded()
    system.factorize()
    potential, drop = np.zeros(len(load)), np.zeros(len(system.conductance))
    # The forest multiplies the error's energy by its stretch, which is about √n on a grid.
    accuracy = math.sqrt(min(tolerances.rtol or 1, 1e-6) / math.sqrt(problem.n))
    for _ in range(_MOST_SOLVES):
        system.solve(load, potential, drop, accuracy)
        x = np.where(problem.fixed, data.least, potential[:-1] - potential[-1] * ~problem.floating)
        ohm = graph.currents(x)
        current, gap = graph.routing.balanced(ohm, x)
        gap += graph.routing.heavy_gap(current, x) + ((current - ohm) ** 2 / graph.weight).sum() / 2
        objective = data.objective(x, (ohm * ohm / graph.weight).sum() / 2)
        allowed = tolerances.allowed(objective)
        if not allowed or not gap < math.inf:
            return
        report(math.log10(max(gap / abs(objective), 1e-32)))
        if gap < allowed:
            del system, drop
            yield Certificate(data.exact_x(x, allowed), graph.eta(ohm, x, allowed))
            return
        accuracy *= math.sqrt(allowed / gap) / 4


def dual_for(problem: Problem, x: Vector) -> PinVector | None:
    """The η that Ohm's law gives for x, balanced exactly. It is as good as x is accurate.

    None unless the problem is on a plain graph, with numbers of an ordinary size.
    """
    data = in_doubles(problem) if x.longest <= 1000 else None
    if data is None or not is_plain(data) or not abs(values := floats(x)).max() < 2.0**300:
        return None
    graph = _Graph(data)
    return graph.eta(graph.currents(values), values, 0)


class _Graph:
    """The edges of two pins. Those of one pin carry nothing."""

    def __init__(self, data: Doubles) -> None:
        graph, self.data = data.problem.hypergraph, data
        self.first = graph.starts[:-1][graph.sizes == 2]
        self.weight = data.weight[graph.sizes == 2]
        self.high, self.low = (graph.pins[self.first + end].astype(np.uint32) for end in (0, 1))
        self.routing = Routing(data, self.high, self.low, self.weight, data.mass)

    def grounded(self) -> tuple[Laplacian, np.ndarray]:
        """The system and its load. Masses and fixed vertices lead to a last node, the ground."""
        data, n, fixed = self.data, self.data.problem.n, self.data.problem.fixed
        node = np.where(fixed, n, np.arange(n)).astype(np.uint32)
        massive = node[data.problem.massive & ~fixed]
        high = np.concatenate((node[self.high], massive))
        low = np.concatenate((node[self.low], np.full_like(massive, n)))
        load = np.append(data.demand, 0)
        if fixed.any():
            pulled = self.currents(np.where(fixed, data.least, 0))
            load += np.bincount(self.low, pulled, n + 1) - np.bincount(self.high, pulled, n + 1)
            load[:n][fixed] = 0
        load[n] = -load[:n][~data.problem.floating].sum()
        topology = Topology(n + 1, np.zeros(1, np.uint32), np.zeros(0, np.uint32), high, low)
        return Laplacian(topology, np.concatenate((self.weight, data.mass[massive]))), load

    def currents(self, x: np.ndarray) -> np.ndarray:
        return self.weight * (x.take(self.high) - x.take(self.low))

    def eta(self, current: np.ndarray, x: np.ndarray, gap: float) -> PinVector:
        graph, (exact, unit) = self.data.problem.hypergraph, self.routing.exact(current, x, gap)
        values = np.zeros(len(graph.pins), exact.dtype)
        values[self.first], values[self.first + 1] = exact, -exact
        return pin_vector(graph, values, unit)
