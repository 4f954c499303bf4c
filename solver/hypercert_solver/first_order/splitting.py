"""Douglas–Rachford splitting (ADMM) between the edges and the vertices.

Each pin keeps one number y. An edge's step clips its y to [bottom, top], which is the exact
proximal step of ½ w R²; what sticks out, times the pin's *penalty* σ, is η. A vertex's step
averages what its edges ask for. Pins that stick out on the same side are *tied*: at the optimum
they have one x. Ties form large clusters, across which a fixed penalty spreads current very
slowly, so the penalties follow each pin's part: slack, alone at its end, or tied. Their common
scale is set by residual balancing: it rises while η moves more than x, and falls otherwise.
"""

import numpy as np

from ..doubles import Doubles
from ..kernels import WIDTH, runs, together
from .edges import Edges
from .steps import RELAXATION, Vertices, grouped, move_penalties, step_edges, step_vertices

_SCALES = (0.03, 300)  # A tied pin's penalty is the scale times its share of its vertex's degree.
_ALONE, _ALONE_POWER = 0.35, 0.4  # A lone pin's is this times its weight and a power of the scale,
_SLACK = 0.12  # and a slack pin's so much less.
_BALANCE = 2  # How much more η should move than x.
_RESPONSE = 1 / 40  # The power of the imbalance by which each pass changes the scale.
_WORTH_A_THREAD = 250_000  # Pins.
_TRICKLE = 2.0**-400  # Added to every x: those far from a source would be denormal, and slow.


class Splitting:
    """``x`` and ``eta()`` approach the optimum with each ``advance``."""

    def __init__(self, data: Doubles, edges: Edges) -> None:
        self._data, self._edges, n = data, edges, data.problem.n
        self._groups, self._slots = grouped(edges, n)
        starts = self._groups.starts
        self.efficiency = len(edges.pins) / starts[-1]  # The rest of a pass goes on padding.
        self._runs = runs(starts, starts[-1] >= _WORTH_A_THREAD)
        self._pairs, self._tallies = np.zeros((2, len(self._runs), 2 * n))
        self._tallies[0, ::2] = np.bincount(edges.pins, edges.by_pin(edges.weight), n)
        self._tallies[0, 1::2] = np.bincount(edges.pins, minlength=n) / 2
        self._scale, self.x = 1.0, np.zeros(n)
        self._take_penalties()

    def advance(self, passes: int) -> float:
        """So many passes, then new penalties. Returns the last residual, Σ σ (x − clipped y)²."""
        squares = np.zeros((len(self._runs), WIDTH))
        calls = [
            (self._groups, *run, pairs, own)
            for run, pairs, own in zip(self._runs, self._pairs, squares, strict=True)
        ]
        for remaining in reversed(range(passes)):
            before = self.x if remaining else self.x.copy()
            together(step_edges, calls)
            self._step_vertices()
        residual = float(squares.sum())
        moved = ((self.x - before) ** 2 * self._vertex_penalty).sum() / RELAXATION**2
        if moved > 0:
            imbalance = min(max((residual - moved) / moved / _BALANCE, 1 / 16), 16)
            self._scale = float(np.clip(self._scale * imbalance ** (passes * _RESPONSE), *_SCALES))
        self._retune()
        return residual

    def energy(self) -> float:
        """Of the edges and the masses. It tends to |OPT| where no bound holds x."""
        width, x = self._groups.top - self._groups.bottom, self.x
        return ((self._groups.weight * width * width).sum() + (self._data.mass * x * x).sum()) / 2

    def eta(self) -> np.ndarray:
        """At each of the edges' pins."""
        groups, edges = self._groups, self._edges
        y, count = groups.y.take(self._slots), len(edges.weight)
        outside = np.maximum(y - edges.by_pin(groups.top[:count]), 0) * edges.in_tail
        outside += np.minimum(y - edges.by_pin(groups.bottom[:count]), 0) * edges.in_head
        return groups.penalty.take(self._slots) * outside

    def _step_vertices(self) -> None:
        step_vertices(self._pairs[0], self._pairs[-1], self._vertices, self.x)

    def _retune(self) -> None:
        self._pairs[:, ::2] = self._scale * self._data.degree / np.maximum(self._ties, 1)
        alone = _ALONE * self._scale**_ALONE_POWER
        calls = [
            (self._groups, *run, pairs, alone, _SLACK * alone, tallies)
            for run, pairs, tallies in zip(self._runs, self._pairs, self._tallies, strict=True)
        ]
        together(move_penalties, calls)
        self._take_penalties()

    def _take_penalties(self) -> None:
        data, totals = self._data, self._tallies.sum(axis=0)
        self._vertex_penalty, self._ties = totals[::2], totals[1::2]
        self._tallies.fill(0)
        stiffness = self._vertex_penalty + data.mass
        inverse = np.divide(1, stiffness, np.zeros(len(stiffness)), where=stiffness > 0)
        self._vertices = Vertices(inverse, data.demand * inverse + _TRICKLE, data.least, data.most)
        self._step_vertices()
