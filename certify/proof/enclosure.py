"""Bounds on every minimizer x*, at each vertex.

Take a point u ≥ a, and an η that suits the edges. Let g = Bη + Mu − s, and let ε be the sum of the
edges' shares at (u, η). If g_v ≥ 0 wherever u_v < b_v, then at each such vertex

    g_v t + M_v t²/2 ≤ ε        for t = max(0, x*_v − u_v)

For P(x* ∨ u) + P(x* ∧ u) ≤ P(x*) + P(u), where ∨ and ∧ take the larger and the smaller at each
vertex, and x* ∧ u is within the bounds; so P(x* ∨ u) ≤ P(u). But P(x* ∨ u) − P(u) is at least the
sum of those left sides, less ε. The bound from below is the mirror image.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from ..model import (
    Barrier,
    Bound,
    FractionSum,
    Integers,
    Mask,
    PinVector,
    Positions,
    Problem,
    Scaled,
    Vector,
    VertexProof,
    aligned,
    inner,
    sums,
    times,
)
from .cost import edge_dual_terms, edge_energy, edge_violations
from .edges import driven_outflow
from .violations import Violation, nonzero_at

_FINER = mpz(2) ** 32  # A bound is rounded outward to a grid that is so much finer than u's.


@dataclass(frozen=True, eq=False)
class Enclosure:
    """Exact bounds that every minimizer lies between.

    Attributes:
        lower: the lower bounds. ``present`` says which vertices have one.
        upper: the upper bounds, likewise.
        anchors: one vertex of each floating component, where a constant may be added to any
            minimizer. The bounds are for those that agree with x there.

    Examples:
        >>> bars = certify.VertexProof(certify.Barrier([2]), certify.Barrier([4]))
        >>> answer = certify.Certificate([3], certify.PinVector([], [], []), bars=bars)
        >>> found = certify.check(certify.Problem([], [3], mass=[1]), answer).enclosure
        >>> found.lower.value, found.upper.value
        (Vector([2]), Vector([4]))
    """

    lower: Bound
    upper: Bound
    anchors: tuple[int, ...]


def enclose(
    problem: Problem, x: Vector, proof: VertexProof
) -> tuple[Enclosure | None, list[Violation]]:
    """The bounds, if the proof holds; and what is false in it."""
    if wrong := list(_anchor_violations(problem, proof.anchors)):
        return None, wrong
    held = problem.floating & problem.hypergraph.isolated
    held[proof.anchors] = True
    a, b = (_held_at(x, held, bound) for bound in (problem.at_least, problem.at_most))
    lower, wrong_below = _one_side(problem, proof.below, -1, behind=b, ahead=a)
    upper, wrong_above = _one_side(problem, proof.above, 1, behind=a, ahead=b)
    if lower is None or upper is None:
        sides = (("below", wrong_below), ("above", wrong_above))
        return None, [replace(v, condition=f"{s}_{v.condition}") for s, side in sides for v in side]
    return Enclosure(lower, upper, tuple(proof.anchors.tolist())), []


def _anchor_violations(problem: Problem, anchors: Positions) -> Iterator[Violation]:
    """Holding a vertex loses no minimizer only if its component floats, and has no other anchor."""
    if len(anchors):
        first = np.zeros(len(anchors), dtype=bool)
        first[np.unique(problem.hypergraph.components[anchors], return_index=True)[1]] = True
        for v in anchors[~(first & problem.floating[anchors])].tolist():
            yield Violation("anchor", mpq(1), vertex=v)


def _held_at(x: Vector, held: Mask, bound: Bound) -> Bound:
    if not held.any():
        return bound
    over, (own, given) = aligned(x, bound.value)
    return Bound(held | bound.present, Vector(np.where(held, own, given), over))


def _one_side(
    problem: Problem, barrier: Barrier, sign: int, *, behind: Bound, ahead: Bound
) -> tuple[Bound | None, list[Violation]]:
    """The bounds from above for a sign of 1. For −1, every potential and every g_v is negated."""
    u, eta, everywhere = barrier.u, barrier.eta, range(problem.n)
    over, (point, floor, ceiling) = aligned(u, behind.value, ahead.value)
    below = np.flatnonzero(behind.present)
    below = below[sign * (point[below] - floor[below]) < 0]
    wrong = list(nonzero_at("bounds", point[below] - floor[below], over, vertex=below))
    wrong += [] if eta is None else edge_violations(problem, eta)

    point, ceiling = sign * point, sign * ceiling
    free = ~ahead.present | (point < ceiling)
    g = _slopes(problem, u, eta)
    slopes = sign * g.numerators
    falling = np.where(free & (slopes < 0), g.numerators, 0)
    wrong += nonzero_at("slope", falling, g.denominator, vertex=everywhere)
    if wrong:
        return None, wrong

    slack = mpq(0) if eta is None else _slack(problem, u, eta)
    finer = _FINER if slack else mpz(1)
    point, bound, present = times(point, finer), times(ceiling, finer), ahead.present.copy()
    for among, reach in _reaches(problem, Scaled(slopes, g.denominator), slack, free, over * finer):
        farthest = point[among] + reach
        bound[among] = np.where(present[among] & (bound[among] < farthest), bound[among], farthest)
        present |= among
    return Bound(present, Vector(sign * bound, over * finer)), []


def _outflow(problem: Problem, eta: PinVector) -> Scaled:
    return Scaled(sums(eta.vertex, eta.value.numerators, problem.n), eta.value.denominator)


def _slopes(problem: Problem, u: Vector, eta: PinVector | None) -> Scaled:
    """g = Bη + Mu − s."""
    outflow = driven_outflow(problem.hypergraph, u) if eta is None else _outflow(problem, eta)
    mass = problem.total_mass
    grounded = Scaled(mass.numerators * u.numerators, mass.denominator * u.denominator)
    over, (by_edges, by_mass, demand) = aligned(outflow, grounded, problem.demand)
    return Scaled(by_edges + by_mass - demand, over)


def _slack(problem: Problem, u: Vector, eta: PinVector) -> mpq:
    """At least ε: the edges' terms of P(u) and of D(η), less ⟨Bη, u⟩."""
    known = edge_energy(problem, u) - inner(_outflow(problem, eta), u)
    # A fourth would be a long exact sum, and any of them is a bound.
    for low, high in islice(FractionSum(known, edge_dual_terms(problem, eta)).enclosures(), 3):
        if (high - low) * _FINER <= low:
            break
    return high


def _reaches(
    problem: Problem, g: Scaled, slack: mpq, free: Mask, grid: mpz
) -> Iterator[tuple[Mask, Integers]]:
    """t ≤ ε/g_v, and t ≤ √(2ε/M_v): where each applies, and its steps of 1/grid, rounded up."""
    sloped, massive, mass = free & (g.numerators > 0), free & problem.massive, problem.total_mass
    if not slack:
        yield sloped | massive, np.zeros(np.count_nonzero(sloped | massive), dtype=object)
        return
    yield sloped, _divided_up(slack * grid * g.denominator, g.numerators[sloped])
    squares = _divided_up(2 * slack * grid**2 * mass.denominator, mass.numerators[massive])
    yield massive, np.fromiter((int(gmpy2.isqrt(square)) + 1 for square in squares), object)


def _divided_up(value: mpq, divisors: Integers) -> Integers:
    return -(-int(gmpy2.c_div(value.numerator, value.denominator)) // divisors)
