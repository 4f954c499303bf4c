"""A pair (x, η) in floats: its duality gap, and the certificate that it becomes."""

import numpy as np

from certify import Certificate

from ..doubles import Doubles, Routing
from ..kernels import finite_kernel
from ..rounding import pin_vector
from .edges import Edges


class Candidate:
    """``gap`` is theirs once η is balanced, and ``objective`` is P(x) less its constant."""

    def __init__(self, data: Doubles, edges: Edges, x: np.ndarray, eta: np.ndarray) -> None:
        self._data, self._places, self._x, self._eta = data, edges.places, x, eta
        # Current is rerouted through the pins that carry most, where a change costs its square.
        centres = edges.by_pin(np.arange(len(x), len(x) + len(edges.weight), dtype=np.uint32))
        self._routing = Routing(data, edges.pins, centres, abs(eta), abs(data.mass * x))
        balanced, vertex_gap = self._routing.balanced(eta, x)
        edge_gap, energy = edge_terms(edges, balanced, x)
        self.gap, self.objective = edge_gap + vertex_gap, data.objective(x, energy)

    def certificate(self, gap: float) -> Certificate:
        """In exact numbers, on grids that add little to that gap."""
        graph = self._data.problem.hypergraph
        exact, unit = self._routing.exact(self._eta, self._x, gap)
        values = np.zeros(len(graph.pins), exact.dtype)
        values[self._places] = exact
        return Certificate(self._data.exact_x(self._x, gap), pin_vector(graph, values, unit))


@finite_kernel
def edge_terms(edges: Edges, eta: np.ndarray, x: np.ndarray) -> tuple[float, float]:
    """The edges' part of the gap, as a sum in which nothing cancels; and their energy."""
    starts, weight, pins, _ = edges
    gap = energy = 0.0
    for e in range(len(weight)):
        top = bottom = x[pins[starts[e]]]
        for p in range(starts[e], starts[e + 1]):
            top, bottom = max(top, x[pins[p]]), min(bottom, x[pins[p]])
        current = astray = 0.0
        for p in range(starts[e], starts[e + 1]):
            current += abs(eta[p]) / 2
            astray += eta[p] * ((top if eta[p] > 0 else bottom) - x[pins[p]])
        ohm = weight[e] * (top - bottom)
        gap += astray + (ohm - current) * (ohm - current) / (2 * weight[e])
        energy += ohm * (top - bottom) / 2
    return gap, energy
