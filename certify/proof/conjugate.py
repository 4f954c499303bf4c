"""The dual's term at a vertex: φ_v(r_v), the largest r_v·t − ½ M_v t² over a_v ≤ t ≤ b_v.

r = s − Bη is the demand that the currents leave unmet. The best t is r/M, clipped to the bounds:

    r ≥ M·b      t = b, and φ = r·b − ½ M b²
    r ≤ M·a      t = a, and φ = r·a − ½ M a²
    otherwise    φ = r²/(2M) if M > 0 (Theorem 6.2). If M = 0, φ is infinite unless r = 0.
"""

from dataclasses import dataclass

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from ..model import (
    Bound,
    Integers,
    Mask,
    PinVector,
    Problem,
    Terms,
    inner,
    mass_energy,
    mass_factors,
    squares_over,
    sums,
    times,
    words,
)


@dataclass(frozen=True)
class Unmet:
    """r = s − Bη, and which of the three cases holds at each vertex."""

    numerators: Integers
    denominator: mpz
    at_most: Mask  # t = b
    at_least: Mask  # t = a
    unclipped: Mask


def unmet_demand(problem: Problem, eta: PinVector) -> Unmet:
    demand, value = problem.demand, eta.value
    over = gmpy2.lcm(demand.denominator, value.denominator)
    met = times(sums(eta.vertex, words(value), problem.n), over // value.denominator)
    r = times(demand.numerators, over // demand.denominator) - met

    def excess(bound: Bound) -> Integers:
        """r − M·bound times a positive number, at the vertices that have the bound."""
        (scale, mass), has, t = mass_factors(problem), bound.present, bound.value
        left = times(r[has], scale.denominator * mass.denominator * t.denominator)
        return left - times(mass.numerators[has] * t.numerators[has], scale.numerator * over)

    high, low = problem.at_most.present.copy(), problem.at_least.present.copy()
    high[problem.at_most.present] = excess(problem.at_most) >= 0
    low[problem.at_least.present] = excess(problem.at_least) <= 0
    return Unmet(r, over, high, low & ~high, ~(high | low))


def infinite_at(problem: Problem, r: Unmet) -> Mask:
    """Where φ is infinite: no mass and no bound takes up the unmet demand."""
    return r.unclipped & ~problem.massive & r.numerators.astype(bool)


def clipped_sum(problem: Problem, r: Unmet) -> mpq:
    """Σ r·t − ½ M t², over the vertices whose best t is a bound. It may have either sign."""
    sides = ((problem.at_most.value, r.at_most), (problem.at_least.value, r.at_least))
    return sum(inner(r, t, held) - mass_energy(problem, t, held) for t, held in sides)


def unclipped_terms(problem: Problem, r: Unmet) -> Terms:
    """Σ r²/(2M), over the other vertices that have a mass."""
    (scale, mass), among = mass_factors(problem), r.unclipped & problem.massive
    factor = mpq(mass.denominator, 2 * r.denominator**2) / scale
    return squares_over(factor, r.numerators[among], mass.numerators[among])


def best_points(problem: Problem, r: Unmet) -> list[mpq]:
    """A best t at each vertex, where φ is finite. With no mass and no clipping any t is: take 0."""
    scale, mass = mass_factors(problem)
    points = [mpq(0)] * problem.n
    for v in np.flatnonzero(problem.massive):
        points[v] = mpq(r.numerators[v], r.denominator) / (scale * mass[v])
    for bound, held in ((problem.at_most, r.at_most), (problem.at_least, r.at_least)):
        for v in np.flatnonzero(held):
            points[v] = bound.value[v]
    return points
