"""Douglas–Rachford splitting (ADMM) between the edges and the vertices.

Each pin keeps one number y. An edge's step clips its y to [bottom, top], which is the exact
proximal step of ½ w R²; what sticks out, times the pin's *penalty* σ, is η. A vertex's step
averages what its edges ask for. Pins that stick out on the same side are *tied*: at the optimum
they have one x. Ties form large clusters, across which a fixed penalty spreads current very
slowly, so the penalties follow each pin's part: slack, alone at its end, or tied. Their common
scale is set by residual balancing: it rises while η moves more than x, and falls otherwise.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..doubles import Doubles
from ..kernels import finite_kernel, index, prefetch, together
from .edges import Edges

_RELAXATION = 1.8
_SCALES = (0.03, 300)  # A tied pin's penalty is the scale times its share of its vertex's degree.
_ALONE, _ALONE_POWER = 0.35, 0.4  # A lone pin's is this times its weight and a power of the scale,
_SLACK = 0.12  # and a slack pin's so much less.
_BALANCE = 2  # How much more η should move than x.
_RESPONSE = 1 / 40  # The power of the imbalance by which each pass changes the scale.
_WORTH_A_THREAD = 100_000  # Pins.
_NEWTON_STEPS = 8
_AHEAD = 48  # Pins.
_TRICKLE = 2.0**-400  # Added to every x: those far from a source would be denormal, and slow.


class _State(NamedTuple):
    top: np.ndarray  # by edge
    bottom: np.ndarray
    y: np.ndarray  # by pin
    penalty: np.ndarray


class _Penalties(NamedTuple):
    """What the penalties should be."""

    tied: np.ndarray  # by vertex
    alone: float  # these two are for a weight of 1
    slack: float


class Splitting:
    """``x`` and ``eta()`` approach the optimum with each ``advance``."""

    def __init__(self, data: Doubles, edges: Edges) -> None:
        self._data, self._edges, n = data, edges, data.problem.n
        starts, weight, pins, _ = edges
        penalty = edges.by_pin(weight)
        top, bottom = np.zeros((2, len(weight)))
        self._state = _State(top, bottom, np.zeros(len(pins)), penalty)
        middle = [int(np.searchsorted(starts, len(pins) // 2))] * (len(pins) >= _WORTH_A_THREAD)
        self._runs = list(pairwise([0, *middle, len(weight)]))
        # For each thread and vertex, two numbers that share a cache line.
        self._pairs = np.zeros((len(self._runs), n, 2))
        self._ties = np.zeros((len(self._runs), n), np.uint32)
        self._ties[0] = np.bincount(pins, minlength=n) // 2
        self._scale, self.x = 1.0, np.zeros(n)
        self._set_vertex_penalties(np.bincount(pins, penalty, n))

    def advance(self, passes: int) -> float:
        """So many passes, then new penalties. Returns the last residual, Σ σ (x − clipped y)²."""
        for _ in range(passes):
            calls = zip(self._runs, self._pairs, strict=True)
            residual = sum(together(self._step_run, list(calls)))
            self._step_vertices()
        step = self.x - self._pairs[0, :, 0]
        moved = (step * step * self._vertex_penalty).sum() / _RELAXATION**2
        if moved > 0:
            imbalance = np.clip((residual - moved) / moved / _BALANCE, 1 / 16, 16)
            self._scale = float(np.clip(self._scale * imbalance ** (passes * _RESPONSE), *_SCALES))
        self._retune()
        return residual

    def energy(self) -> float:
        """Of the edges and the masses. It tends to |OPT| where no value is fixed."""
        width, x = self._state.top - self._state.bottom, self.x
        return ((self._edges.weight * width * width).sum() + (self._data.mass * x * x).sum()) / 2

    def eta(self) -> np.ndarray:
        top, bottom, y, penalty = self._state
        return penalty * (y - y.clip(self._edges.by_pin(bottom), self._edges.by_pin(top)))

    def _step_run(self, run: tuple[int, int], pairs: np.ndarray) -> float:
        pairs[:, 0], pairs[:, 1] = self.x, 0
        return _step_edges(self._edges, self._state, *run, pairs.ravel())

    def _step_vertices(self) -> None:
        np.multiply(sum(self._pairs[1:, :, 1], self._pairs[0, :, 1]), self._inverse, self.x)
        self.x += self._offset

    def _retune(self) -> None:
        tied = self._scale * self._data.degree / np.maximum(self._ties.sum(axis=0), 1)
        alone = _ALONE * self._scale**_ALONE_POWER
        goal = _Penalties(tied, alone, _SLACK * alone)
        self._pairs[:], self._ties[:] = 0, 0
        calls = [
            (self._edges, self._state, *run, goal, pairs.ravel(), ties)
            for run, pairs, ties in zip(self._runs, self._pairs, self._ties, strict=True)
        ]
        together(_move_penalties, calls)
        self._set_vertex_penalties(self._pairs[:, :, 0].sum(axis=0))

    def _set_vertex_penalties(self, penalty: np.ndarray) -> None:
        data, self._vertex_penalty, stiffness = self._data, penalty, penalty + self._data.mass
        moving = (stiffness > 0) & ~data.problem.fixed
        self._inverse = np.divide(1, stiffness, np.zeros(len(moving)), where=moving)
        self._offset = data.demand * self._inverse + data.held + _TRICKLE
        self._step_vertices()


@finite_kernel
def _step_edges(edges: Edges, state: _State, first: int, last: int, pairs: np.ndarray) -> float:
    """Read x from each vertex's pair, and add to it what the edges ask for.

    top and bottom solve Σ σ (y − top)⁺ = w (top − bottom) = Σ σ (bottom − y)⁺. Newton's method
    starts from the pins that stuck out before, and so mostly ends in one step.
    """
    starts, weight, pins, _ = edges
    tops, bottoms, y, penalty = state
    residual = 0.0
    for e in range(first, last):
        begin, end, top, bottom, w = starts[e], starts[e + 1], tops[e], bottoms[e], weight[e]
        high = low = above = below = moved = 0.0
        for p in range(begin, end):
            prefetch(pairs, 2 * pins[index(min(p + _AHEAD, len(pins) - 1))])
            old, sigma = y[p], penalty[p]
            step = pairs[index(2 * pins[p])] - min(max(old, bottom), top)
            y[p] = new = old + _RELAXATION * step
            up, down = sigma if old >= top else 0.0, sigma if old <= bottom else 0.0
            high, above, low, below = high + up * new, above + up, low + down * new, below + down
            moved += sigma * step * step
        residual += moved
        for _ in range(_NEWTON_STEPS):
            if above + below == 0:  # Rounding has put the two ends just past equal pins.
                top = bottom = y[begin]
                break
            inverse, both = 1 / (above * below + w * (above + below)), w * (high + low)
            top, bottom = (high * below + both) * inverse, (low * above + both) * inverse
            before, above, below = above - 2 * below, 0.0, 0.0
            for p in range(begin, end):
                sigma = penalty[p]
                above += sigma if y[p] >= top else 0.0
                below += sigma if y[p] <= bottom else 0.0
            if before == above - 2 * below:
                break
            high = low = 0.0
            for p in range(begin, end):
                pull = penalty[p] * y[p]
                high += pull if y[p] >= top else 0.0
                low += pull if y[p] <= bottom else 0.0
        tops[e], bottoms[e] = top, bottom
        for p in range(begin, end):
            pairs[index(2 * pins[p] + 1)] += penalty[p] * (2 * min(max(y[p], bottom), top) - y[p])
    return residual


@finite_kernel
def _move_penalties(
    edges: Edges,
    state: _State,
    first: int,
    last: int,
    goal: _Penalties,
    pairs: np.ndarray,
    ties: np.ndarray,
) -> None:
    """Go halfway to the goal, with η unchanged.

    Each vertex's pair receives the sum of its penalties, and what its edges now ask for.
    """
    starts, weight, pins, _ = edges
    tops, bottoms, y, penalty = state
    for e in range(first, last):
        top, bottom, above, below = tops[e], bottoms[e], 0, 0
        alone, slack = weight[e] * goal.alone, weight[e] * goal.slack
        for p in range(starts[e], starts[e + 1]):
            above, below = above + (y[p] > top), below + (y[p] < bottom)
        for p in range(starts[e], starts[e + 1]):
            v, level = pins[p], min(max(y[p], bottom), top)
            sharing = above * (y[p] > top) + below * (y[p] < bottom)
            wanted = max(goal.tied[v] * (sharing > 1), alone * (sharing > 0), slack)
            eta, sigma = penalty[p] * (y[p] - level), math.sqrt(penalty[p] * wanted)
            y[p], penalty[p] = level + eta / sigma, sigma
            pairs[index(2 * v)] += sigma
            pairs[index(2 * v + 1)] += sigma * level - eta
            ties[v] += sharing > 1
