"""How hard to push, and certificates made of an answer and its two barriers.

Pushes, widths and conductances are binary logarithms, unless they are fractions.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from certify import Barrier, Bound, Certificate, Problem, Vector, VertexProof

from ..numbers import log2, logs, two_to
from ..request import Report, Request
from ..rounding import primal
from .side import Referee, Side, gentlest_push
from .vectors import over_one_denominator

_USUAL_RTOL, _EXACT_RTOL = 1e-9, 1e-18  # The width goes as the root of the tolerance.
_NEAR_ENOUGH = 4  # Bits by which a width may miss, where none is required.
_VERY_LITTLE = 9  # Bits below the range of x.
_LARGE = 100_000  # Pins. From here the surest push is dear: it is not made for a lost cause.


def bars_around(
    problem: Problem,
    answer: Certificate,
    rtol: mpq,
    xtol: mpq | None,
    *,
    spare_gap: mpq,
    referee: Referee,
    report: Report,
) -> Iterator[Certificate]:
    """The answer with ever narrower bars. The last are within ``xtol`` wherever x is unique,
    unless the problem is large, and its minimizers plainly differ by more than that elsewhere.

    x is moved inside its bars, if the tolerance has a gap to spare for that.
    """
    rounds = _Rounds(problem, answer, spare_gap, referee, report)
    if not spare_gap and (problem.massive | problem.fixed).all():
        itself = Barrier(answer.x, answer.eta)  # At the exact optimum, the masses need no push.
        yield _with_bars(answer, answer.x, VertexProof(itself, itself))
    usual = math.log2(_USUAL_RTOL if spare_gap or rtol else _EXACT_RTOL)
    width = rounds.range + min(usual, log2(rtol) if rtol else 0) / 2
    if xtol:
        width = min(width, log2(xtol) - 1)
    surest = rounds.surest_push(log2(xtol) - 1 if xtol else width)
    push = surest if problem.cost == "linear" else width - 2 - rounds.response
    pair = rounds.barriers(push, width)
    if pair is not None and push > surest and (miss := rounds.miss(pair, width, xtol)):
        push = max(push - miss - 2, surest)
        pair = rounds.barriers(push, width) or pair
    if pair is not None:
        yield from rounds.certificates(pair, xtol)
        # If no unique vertex could be as wide as those that miss, there is nothing more to gain.
        missing = (widths := rounds.widths(pair))[widths > width + 1]
        if len(missing) and push <= rounds.surest_push(missing.min()):
            return
        if xtol and len(problem.hypergraph.pins) > _LARGE and rounds.surely_varies(pair, xtol):
            return
    if push > surest and (pair := rounds.barriers(surest, width)) is not None:
        yield from rounds.certificates(pair, xtol)


class _Rounds:
    """The barriers are found with each anchor held at 0, and then shifted to meet x there."""

    def __init__(
        self,
        problem: Problem,
        answer: Certificate,
        spare_gap: mpq,
        referee: Referee,
        report: Report,
    ) -> None:
        self._problem, self._answer, self._spare_gap = problem, answer, spare_gap
        graph, mass = problem.hypergraph, problem.total_mass
        self._degree = logs(graph.degrees.numerators, mpq(1, graph.degrees.denominator))
        self._weights = logs(graph.weights.numerators, mpq(1, graph.weights.denominator))
        self._mass = logs(mass.numerators, mpq(1, mass.denominator))
        self._anchors = _anchors(problem, answer, self._degree)
        self._held = problem.fixed.copy()
        self._held[self._anchors] = True
        least, most = (
            Bound(self._held | bound.present, bound.value)
            for bound in (problem.at_least, problem.at_most)
        )
        anchored = Problem.replace(problem, at_least=least, at_most=most)
        request = Request(anchored, mpq(0), mpq(0), False, report)
        self._sides = Side(request, -1, referee), Side(request, 1, referee)

    @cached_property
    def range(self) -> float:
        """Of x. Where it is constant, its size, or else 1."""
        tops, over = self._answer.x.numerators, self._answer.x.denominator
        size = (tops.max() - tops.min() or abs(tops[0])) if len(tops) else 0
        return log2(mpq(size or over, over))

    @cached_property
    def _weakest(self) -> float:
        """The least weight or mass."""
        found = np.append(self._weights, self._mass[self._problem.massive])
        return float(found.min()) if len(found) else 0.0

    @cached_property
    def response(self) -> float:
        """A guess at how far a unit push moves x. It all leaves by held vertices and masses."""
        leaks = np.where(self._held, self._degree, np.minimum(self._degree, self._mass))
        leak = float(np.logaddexp2.reduce(leaks, initial=self._weakest))
        alone = np.maximum(self._degree, self._mass)[~self._held]
        weakest = min(
            self._weights.min(initial=math.inf), alone[alone > -math.inf].min(initial=leak)
        )
        by_masses_alone = -self._mass[~self._held & ~self._problem.floating].min(initial=math.inf)
        if by_masses_alone == -math.inf:  # Nothing is pushed.
            return 0.0
        return min(max(math.log2(self._problem.n + 1) - leak, -weakest), float(by_masses_alone))

    def surest_push(self, width: float) -> float:
        """One that moves x by under a quarter of the width, were it all sent along every edge."""
        problem = self._problem
        if problem.cost == "linear":
            resistance = -self._mass[problem.massive].min(initial=math.inf)
        else:
            resistance = math.log2(problem.m + 1) - self._weakest
        moving = width - 2 - math.log2(problem.n + 1) - resistance
        return min(moving, log2(gentlest_push(problem)))

    def barriers(self, push: float, width: float) -> tuple[Barrier, Barrier] | None:
        """Below and above. The gap adds under a quarter of the width on either side."""
        push = math.floor(push + 0.5)
        # A mass may take a share of the push that goes as the root of the gap.
        heaviest = self._mass[~self._problem.fixed].max(initial=-math.inf)
        gap = two_to(math.floor(min(push + width - 2, 2 * push - 3 - heaviest)))
        if self._spare_gap:
            gap = min(gap, self._spare_gap / 8)
        overload = 2.0 ** min(self.range - self.response, 500)
        below = self._sides[0].barrier(two_to(push), gap, overload)
        above = below and self._sides[1].barrier(two_to(push), gap, overload)
        return None if below is None or above is None else (below, above)

    def widths(self, pair: tuple[Barrier, Barrier]) -> np.ndarray:
        """Rising, at the vertices that were pushed both ways."""
        over, (below, above) = over_one_denominator(pair[0].u, pair[1].u)
        both = self._sides[0].pushed & self._sides[1].pushed
        return np.sort(logs((above - below)[both], mpq(1, over)))

    def miss(self, pair: tuple[Barrier, Barrier], width: float, xtol: mpq | None) -> float:
        """By how much the push was too hard, as far as that can be told from a want of uniqueness.

        Minimizers seldom differ by very little, or by more than the range of x.
        """
        if not len(widths := self.widths(pair)):
            return 0
        allowed = log2(xtol) if xtol else width + _NEAR_ENOUGH
        widest, median = widths[-1], widths[len(widths) // 2]
        graph = self._problem.hypergraph
        springs = graph.sizes.max(initial=0) <= 2 and not graph.directed
        unique = springs or (self._problem.massive | self._held | graph.isolated).all()
        by_push = unique or not self.range - _VERY_LITTLE < widest < self.range + 1
        if allowed < widest and by_push:
            return widest - width
        return median - width if allowed < median < self.range - _VERY_LITTLE else 0

    def surely_varies(self, pair: tuple[Barrier, Barrier], xtol: mpq) -> bool:
        """Whether a bar is far wider than the tolerance, and than the push can explain.

        A chain of edges holds a unique vertex to a mass or a bound. So it moves by no more than
        those edges' spreads and that mass do together.
        """
        graph, first = self._problem.hypergraph, self._problem.hypergraph.starts[:-1]

        def spreads(u: np.ndarray) -> np.ndarray:
            top = np.maximum.reduceat(np.where(graph.in_tail, u[graph.pins], -np.inf), first)
            bottom = np.minimum.reduceat(np.where(graph.in_head, u[graph.pins], np.inf), first)
            return np.maximum(top - bottom, 0)

        below, above = (barrier.u.floats() for barrier in pair)
        with np.errstate(all="ignore"):
            explained = abs(spreads(above) - spreads(below)).sum()
            explained += (above - below)[self._problem.massive].max(initial=0)
            explained += graph.m * abs(np.append(above, below)).max() * 2.0**-50  # Rounding.
        widest = self.widths(pair).max(initial=-math.inf)
        return bool(widest > log2(float(explained)) + 2 and widest > log2(xtol) + 2)

    def certificates(
        self, pair: tuple[Barrier, Barrier], xtol: mpq | None
    ) -> Iterator[Certificate]:
        """Clipping x to a barrier raises P by no more than that barrier's gap."""
        x = self._answer.x
        over, (own, level, below, above) = over_one_denominator(
            x, self._levels(x), pair[0].u, pair[1].u
        )
        if self._spare_gap:
            yield self._assembled(self._centred(np.clip(own - level, below, above), over), pair)
        if not self._spare_gap or xtol is None:
            yield self._assembled(x, pair)
        if xtol and xtol / 2 < mpq((above - below).max(initial=0), over) < 2 * xtol:
            yield self._assembled(self._centred(below + above, 2 * over), pair)

    def _centred(self, tops: np.ndarray, over: int) -> Vector:
        finer = 2**32 if len(self._anchors) > 2 else 1  # Centring many may move x by a unit.
        return primal(self._problem, tops * finer, mpq(1, over * finer))

    def _levels(self, x: Vector) -> Vector:
        """For each vertex, x at its anchor, or 0 if it has none."""
        component = self._problem.hypergraph.components
        level = np.zeros(len(x), dtype=object)
        level[component[self._anchors]] = x.numerators[self._anchors]
        return Vector(level[component], x.denominator)

    def _assembled(self, x: Vector, pair: tuple[Barrier, Barrier]) -> Certificate:
        def shifted(barrier: Barrier) -> Barrier:
            over, (u, level) = over_one_denominator(barrier.u, self._levels(x))
            return Barrier(Vector(u + level, over), barrier.eta)

        below, above = map(shifted, pair) if len(self._anchors) else pair
        return _with_bars(self._answer, x, VertexProof(below, above, self._anchors))


def _with_bars(answer: Certificate, x: Vector, bars: VertexProof) -> Certificate:
    return Certificate(x, answer.eta, answer.support, answer.budget, bars=bars)


def _anchors(problem: Problem, answer: Certificate, degree: np.ndarray) -> np.ndarray:
    """In each floating component, the vertex with most current. One with none may not be unique."""
    graph, eta = problem.hypergraph, answer.eta
    if not len(floating := np.flatnonzero(problem.floating & ~graph.isolated)):
        return floating
    through = np.zeros(problem.n, dtype=object)
    np.add.at(through, eta.vertex, abs(eta.value.numerators))
    floating = floating[np.lexsort((-degree[floating], -logs(through[floating], mpq(1))))]
    return floating[np.unique(graph.components[floating], return_index=True)[1]]
