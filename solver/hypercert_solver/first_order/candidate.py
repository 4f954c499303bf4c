"""A pair (x, η) in floats: its duality gap, and the certificate that it becomes."""

import numpy as np

from certify import Certificate

from ..doubles import Doubles, Routing
from ..kernels import finite_kernel
from ..rounding import pin_vector
from .edges import Edges

_HUGE = 2.0**1000


class Candidate:
    """``gap`` is theirs once η is balanced, and ``objective`` is P(x) less its constant."""

    def __init__(self, data: Doubles, edges: Edges, x: np.ndarray, eta: np.ndarray) -> None:
        self._data, self._edges, self._x, self._eta = data, edges, x, eta
        # Current is rerouted through the pins that carry most, where a change costs its square.
        centres = edges.by_pin(np.arange(len(x), len(x) + len(edges.weight), dtype=np.uint32))
        self._routing = Routing(data, edges.pins, centres, abs(eta), abs(data.mass * x))
        balanced, light_gap = self._routing.balanced(eta, x)
        edge_gap, energy = edge_terms(edges, self._forward(balanced), x)
        self.gap = edge_gap + light_gap + self._routing.heavy_gap(balanced, x)
        self.objective = data.objective(x, energy)

    def certificate(self, gap: float) -> Certificate:
        """In exact numbers, on grids that add little to that gap."""
        graph = self._data.problem.hypergraph
        exact, unit = self._routing.exact(self._eta, self._x, gap)
        values = np.zeros(len(graph.pins), exact.dtype)
        values[self._edges.places] = self._forward(exact)
        return Certificate(self._data.exact_x(self._x, gap), pin_vector(graph, values, unit))

    def _forward(self, eta: np.ndarray) -> np.ndarray:
        """Empties, in place, the edges whose tiny currents balancing has turned the wrong way."""
        edges = self._edges
        if self._data.one_sided:
            backward = ((eta > 0) & ~edges.in_tail) | ((eta < 0) & ~edges.in_head)
            eta[edges.by_pin(np.logical_or.reduceat(backward, edges.starts[:-1]))] = 0
        return eta


@finite_kernel
def edge_terms(edges: Edges, eta: np.ndarray, x: np.ndarray) -> tuple[float, float]:
    """The edges' part of the gap, as a sum in which nothing cancels; and their energy."""
    starts, weight, pins, in_tail, in_head, _ = edges
    gap = energy = 0.0
    for e in range(len(weight)):
        top, bottom = -_HUGE, _HUGE
        for p in range(starts[e], starts[e + 1]):
            top = max(top, x[pins[p]] if in_tail[p] else -_HUGE)
            bottom = min(bottom, x[pins[p]] if in_head[p] else _HUGE)
        current = astray = 0.0
        for p in range(starts[e], starts[e + 1]):
            current += abs(eta[p]) / 2
            astray += eta[p] * ((top if eta[p] > 0 else bottom) - x[pins[p]])
        width = max(top - bottom, 0.0)
        surplus = weight[e] * width - current
        gap += astray + current * (width - (top - bottom)) + surplus * surplus / (2 * weight[e])
        energy += weight[e] * width * width / 2
    return gap, energy
