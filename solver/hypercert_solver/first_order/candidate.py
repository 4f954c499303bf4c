"""A pair (x, η) in floats: its duality gap, and the certificate that it becomes."""

import numpy as np

from certify import Certificate

from ..doubles import Doubles, Routing
from ..kernels import finite_kernel
from ..rounding import pin_vector
from .edges import Edges, Kinds
from .faces import LIGHT, counted_terms, onto_faces

_HUGE = 2.0**1000


class Candidate:
    """``gap`` is theirs once η is balanced, and ``objective`` is P(x) less its constant."""

    def __init__(self, data: Doubles, kinds: Kinds, x: np.ndarray, eta: np.ndarray) -> None:
        self._data, self._kinds, self._x, self._eta = data, kinds, x, eta
        ranges, counted, _ = kinds
        # Current is rerouted through the pins that carry most, where a change costs its square.
        sizes = np.append(np.diff(ranges.starts), np.diff(counted.starts))
        centres = np.repeat(np.arange(len(x), len(x) + len(sizes), dtype=np.uint32), sizes)
        pins = np.append(ranges.pins, counted.pins)
        light = (LIGHT,) if kinds.blocks else ()
        self._routing = Routing(data, pins, centres, abs(eta), abs(data.mass * x), *light)
        balanced, light_gap = self._routing.balanced(eta, x)
        on_ranges, on_counted = kinds.parted(balanced)
        edge_gap, energy = edge_terms(ranges, self._forward(on_ranges), x)
        self._counted_gap, self._rounding, counted_energy = counted_terms(
            data, kinds, on_counted, x
        )
        self.energy = energy + counted_energy
        self.gap = edge_gap + self._counted_gap + light_gap + self._routing.heavy_gap(balanced, x)
        self.objective = data.objective(x, self.energy)

    def certificate(self, gap: float) -> Certificate:
        """In exact numbers, on grids that add little to that gap."""
        data, kinds, x, graph = self._data, self._kinds, self._x, self._data.problem.hypergraph
        # A counted edge pays for the rounding of η to first order.
        exact, unit = self._routing.exact(
            self._eta, x, gap * gap / (gap + 256 * self.energy) if kinds.blocks else gap
        )
        on_ranges, on_counted = kinds.parted(exact)
        if self._rounding > gap / 16:
            on_counted, finer = onto_faces(data, kinds, on_counted, float(unit), x)
            on_ranges, unit = on_ranges.astype(object) * finer, unit / finer
        values = np.zeros(len(graph.pins), on_counted.dtype)
        values[kinds.ranges.places] = self._forward(on_ranges)
        values[kinds.counted.places] = on_counted
        return Certificate(data.exact_x(x, gap), pin_vector(graph, values, unit))

    def _forward(self, eta: np.ndarray) -> np.ndarray:
        """Empties, in place, the ranges whose tiny currents balancing has turned the wrong way."""
        edges = self._kinds.ranges
        if self._data.one_sided and len(eta):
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
