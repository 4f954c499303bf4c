"""Douglas–Rachford splitting (ADMM) between the edges and the vertices.

Each pin keeps one number y. An edge's step clips its y to [bottom, top], which is the exact
proximal step of ½ w R²; what sticks out, times the pin's *penalty* σ, is η. A vertex's step
averages what its edges ask for. Pins that stick out on the same side are *tied*: at the optimum
they have one x. Ties form large clusters, across which a fixed penalty spreads current very
slowly, so the penalties follow each pin's part: slack, alone at its end, or tied. Their common
scale is set by residual balancing: it rises while η moves more than x, and falls otherwise. So
does a factor of each vertex's own, as a large cluster needs stiffer ties than a small one.

A counted edge sorts and pools its y instead of clipping it, and its pools are its ties.
"""

import numpy as np

from ..doubles import Doubles
from ..kernels import WIDTH, runs, together
from .base import Base
from .edges import Edges, Kinds
from .pooling import Pools, at_rest, move_counted_penalties, step_counted
from .short_edges import SHORT, Rows
from .steps import (
    RELAXATION,
    Vertices,
    currents,
    energy,
    grouped,
    move_penalties,
    rebalance,
    step_edges,
    step_vertices,
)
from .ties import Chains

_SCALES = (0.03, 300)  # A tied pin's penalty is the scale times its share of its vertex's degree.
_ALONE, _ALONE_POWER = 0.35, 0.4  # A lone pin's is this times its weight and a power of the scale,
_SLACK = 0.12  # and a slack pin's so much less.
_BALANCE, _COUNTED_BALANCE = 3, 2  # How much more η should move than x.
_RESPONSE = 1 / 40  # The power of the imbalance by which each pass changes the scale.
_WORTH_A_THREAD = 250_000  # Pins, or vertices.
_UNTIED = 0.3  # And a counted edge's untied pin's, against its share of the weight.
_COUNTED_SCALES = (1e-3, 1e6)  # What a pin feels of a huge edge depends much on its split.
_COUNTED_WORK = 3  # A counted pin takes about as long as so many of a range.
_PIN_TIME = 10  # In a short counted edge of k pins, each takes a time of about this plus k.
_PADDING = 16  # The threads' pools must not share a cache line.
_FADING = 0.974  # Of an overload, in each pass. Any quicker, and it leaves some vertices behind.
_TRICKLE = 2.0**-400  # Added to every x: those far from a source would be denormal, and slow.
_NONE = np.zeros(0)


class _Ranges:
    """Their part of each pass, in so many halves."""

    def __init__(self, edges: Edges, tallies: np.ndarray) -> None:
        self._tallies = tallies
        self._groups, self._slots = grouped(edges, tallies.shape[1] // 2)
        self.work = int(self._groups.starts[-1])
        self._runs = runs(self._groups.starts, len(tallies) > 1)

    def step(self, half: int, pairs: np.ndarray, last: bool) -> None:
        """The last one's residual goes to the tallies, vertex by vertex."""
        step_edges(self._groups, *self._runs[half], pairs, self._tallies[half] if last else _NONE)

    def retune(self, half: int, pairs: np.ndarray, alone: float, tallies: np.ndarray) -> None:
        move_penalties(self._groups, *self._runs[half], pairs, alone, _SLACK * alone, tallies)

    def lower(self, by: np.ndarray) -> None:
        """By an amount for each vertex, which is the same throughout a component."""
        groups = self._groups
        by_slot = by[groups.pins // 2]
        groups.y[:] -= by_slot
        for end in (groups.top, groups.bottom):
            end -= by_slot.reshape(-1, WIDTH)[groups.starts[:-1] // WIDTH].ravel()

    def energy(self) -> float:
        return energy(self._groups)

    def eta(self) -> np.ndarray:
        return currents(self._groups).take(self._slots)


class _Counted:
    """Likewise."""

    def __init__(self, kinds: Kinds, tallies: np.ndarray) -> None:
        self._edges, self._tallies, self.state = kinds.counted, tallies, at_rest(kinds)
        sizes = np.diff(self.state.starts)
        times = sizes * (_PIN_TIME + sizes.clip(max=SHORT))
        self.work = _COUNTED_WORK * len(self._edges.pins)
        self._runs = runs(np.append(0, np.cumsum(times)), len(tallies) > 1)
        room = sizes.max(initial=0) + _PADDING
        self._scratch = [
            (Pools(*np.zeros((3, room))), Rows(*np.zeros((5, WIDTH * SHORT + _PADDING))))
            for _ in self._runs
        ]

    def step(self, half: int, pairs: np.ndarray, last: bool) -> None:
        tallies = self._tallies[half] if last else _NONE
        step_counted(self.state, *self._runs[half], pairs, *self._scratch[half], tallies)

    def retune(self, half: int, pairs: np.ndarray, alone: float, tallies: np.ndarray) -> None:
        move_counted_penalties(self.state, *self._runs[half], pairs, _UNTIED * alone, tallies)

    def lower(self, by: np.ndarray) -> None:
        for values in (self.state.y, self.state.level):
            values -= by[self._edges.pins]

    def energy(self) -> float:
        load = self.state.multiplier * self.state.penalty
        return (load * load / self.state.weight).sum() / 2

    def eta(self) -> np.ndarray:
        state, eta = self.state, np.zeros(len(self.state.y))
        eta[state.pin] = self._edges.by_pin(state.penalty) * (state.y - state.level)
        return eta


class Splitting:
    """``x`` and ``eta()`` approach the optimum with each ``advance``."""

    def __init__(self, data: Doubles, kinds: Kinds) -> None:
        self._data, n = data, data.problem.n
        ranges, counted = kinds.ranges, kinds.counted
        halve = len(ranges.pins) + _COUNTED_WORK * len(counted.pins) >= _WORTH_A_THREAD
        self._halves = [(half,) for half in range(1 + halve)]
        self._pairs, self._tallies = np.zeros((2, len(self._halves), 2 * n))
        self._counted = _Counted(kinds, self._tallies)
        self._parts = [p for p in (_Ranges(ranges, self._tallies), self._counted) if p.work]
        # The rest of a pass goes on padding, and on pooling.
        self.efficiency = (len(ranges.pins) + len(counted.pins)) / sum(p.work for p in self._parts)
        for edges, penalty in ((ranges, ranges.weight), (counted, self._counted.state.penalty)):
            self._tallies[0, ::2] += np.bincount(edges.pins, edges.by_pin(penalty), n)
            self._tallies[0, 1::2] += np.bincount(edges.pins, minlength=n) / 2
        self._scale, self._overload = 1.0, data.overload
        self._local = np.ones(n)
        self._mass = np.where(self._tallied(0) + data.mass > 0, data.mass, np.inf)  # Or it stays.
        self._base, self._x = Base(data), np.zeros(n)
        self._take_penalties()

    @property
    def x(self) -> np.ndarray:
        return self._base.plus(self._x)

    def advance(self, passes: int) -> float:
        """So many passes, then new penalties. Returns the last residual, Σ σ (x − clipped y)²."""
        calls = [(*half, False) for half in self._halves]
        for _ in range(passes - 1):
            together(self._step_edges, calls)
            together(step_vertices, self._vertex_calls)
        moved = self._pairs[0, ::2].copy()
        together(self._step_edges, [(*half, True) for half in self._halves])
        together(step_vertices, self._vertex_calls)
        moved -= self._pairs[0, ::2]
        moved *= moved * self._vertex_penalty
        residuals = self._tallied(0)
        self._tallies.fill(0)
        residual, movement = residuals.sum(), moved.sum() / RELAXATION**2
        if movement > 0:
            with_counted = _COUNTED_BALANCE, _COUNTED_SCALES
            balance, (least, most) = with_counted if self._counted.work else (_BALANCE, _SCALES)
            imbalance = min(max((residual - movement) / movement / balance, 1 / 16), 16)
            scale = self._scale * imbalance ** (passes * _RESPONSE)
            self._scale = min(max(scale, least), most)
            if residual > 0 and not self._counted.work:  # They gain nothing by it.
                totals = residual, movement * RELAXATION**2
                rebalance(self._local, residuals, moved, *totals)
        self._x = self._pairs[0, ::2].copy()
        if (drift := self._base.drift(self._x)) is not None:
            self._x -= drift
            for part in self._parts:
                part.lower(drift)
        self._pairs[:, ::2] = self._scale * self._local * self._shares
        together(self._retune, self._halves)
        self._overload = self._overload * _FADING**passes
        self._take_penalties()
        return residual

    def energy(self) -> float:
        """Of the edges and the masses. It tends to |OPT| where no bound holds x."""
        masses = (self._data.mass * self.x**2).sum() / 2
        return masses + sum(part.energy() for part in self._parts)

    def eta(self) -> np.ndarray:
        """At each of the edges' pins."""
        return np.concatenate([part.eta() for part in self._parts])

    def chains(self) -> Chains:
        """The counted edges' pins in order, and which of them are pooled."""
        state = self._counted.state
        return Chains(state.starts, state.pair // 2, state.level)

    def _step_edges(self, half: int, last: bool) -> None:
        for part in self._parts:
            part.step(half, self._pairs[half], last)

    def _tallied(self, entry: int) -> np.ndarray:
        """One entry of each vertex's pair of tallies, over both threads."""
        first, *others = self._tallies[:, entry::2]
        return first + others[0] if others else first.copy()

    def _retune(self, half: int) -> None:
        alone = _ALONE * self._scale**_ALONE_POWER
        for part in self._parts:
            part.retune(half, self._pairs[half], alone, self._tallies[half])

    def _take_penalties(self) -> None:
        data, self._vertex_penalty = self._data, self._tallied(0)
        self._shares = data.degree / np.maximum(self._tallied(1), 1)
        self._tallies.fill(0)
        inverse, n = 1 / (self._vertex_penalty + self._mass), len(data.mass)
        demand = self._base.demand_at(self._x) + self._overload
        bounds = self._base.bounds if data.problem.bounded.any() else (_NONE, _NONE)
        vertices = Vertices(inverse, demand * inverse + _TRICKLE, *bounds)
        pairs = self._pairs[0], self._pairs[1] if len(self._pairs) > 1 else _NONE
        spans = [(0, n // 2), (n // 2, n)] if n >= _WORTH_A_THREAD else [(0, n)]
        self._vertex_calls = [(*pairs, vertices, *span) for span in spans]
        together(step_vertices, self._vertex_calls)
        self._x = self._pairs[0, ::2].copy()
