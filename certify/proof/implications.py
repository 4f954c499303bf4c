"""What follows from a gap: where it lies, and how far x is from an optimum x*."""

import numpy as np
from gmpy2 import mpq

from ..model import (
    Bound,
    Certificate,
    Problem,
    Vector,
    mass_factors,
    sqrt_up,
)
from .conjugate import best_points, unmet_demand


def vertex_shares(problem: Problem, certificate: Certificate) -> list[mpq]:
    """M x²/2 + φ(r) − r·x for each vertex. With the best t, that is (t − x)(r − M(t + x)/2)."""
    r, (scale, mass) = unmet_demand(problem, certificate.eta), mass_factors(problem)
    rows = (best_points(problem, r), certificate.x, r.numerators, mass)
    return [
        (t - x) * (mpq(top, r.denominator) - scale * m * (t + x) / 2)
        for t, x, top, m in zip(*rows, strict=True)
    ]


def bars_from_gap(problem: Problem, gap: mpq) -> list[mpq | None]:
    """½ M_v (x_v − x*_v)² ≤ gap (Corollary 6.4). Where the conditions settle x_v, the bar is 0."""
    scale, mass = mass_factors(problem)
    bars = np.array(_roots_over(2 * gap / scale, mass), dtype=object)
    bars[~problem.massive] = None
    bars[problem.fixed | (problem.floating & problem.hypergraph.isolated)] = mpq(0)
    return bars.tolist()


def narrowed(bars: list[mpq | None], others: Bound) -> list[mpq | None]:
    """The less of two bars at each vertex."""
    rows = zip(bars, others.value, others.present.tolist(), strict=True)
    return [
        bar if not has else other if bar is None else min(bar, other) for bar, other, has in rows
    ]


def _roots_over(square: mpq, divisors: Vector) -> list[mpq]:
    """At least √(square/divisor) for each divisor, and 0 where the divisor is 0."""
    roots = {
        top: sqrt_up(square * mpq(divisors.denominator, top)) if top else mpq(0)
        for top in set(divisors.numerators)
    }
    return [roots[top] for top in divisors.numerators]
