"""What follows from a gap: where it lies, and how far x is from an optimum x*."""

import numpy as np
from gmpy2 import mpq

from ..model import (
    Certificate,
    Hypergraph,
    Problem,
    Vector,
    aligned,
    mass_factors,
    sqrt_up,
    sums,
    weighted_squares,
)
from .conjugate import best_points, unmet_demand
from .objective import currents, ranges


def edge_shares(problem: Problem, certificate: Certificate) -> list[mpq]:
    """w R²/2 + μ²/(2w) − ⟨η_e, x⟩ for each edge, where μ = ‖η_e‖₁/2."""
    x, eta = certificate.x, certificate.eta
    products = sums(eta.edge, eta.value.numerators * x.numerators[eta.vertex], problem.m)
    rows = (problem.weights, ranges(problem.hypergraph, x), currents(problem, eta), products)
    p, q = x.denominator, eta.value.denominator
    return [
        w * mpq(r * r, 2 * p * p) + mpq(mu * mu, 2 * q * q) / w - mpq(product, p * q)
        for w, r, mu, product in zip(*rows, strict=True)
    ]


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


def largest_bar_from_gap(problem: Problem, gap: mpq) -> mpq | None:
    """The largest bar of a vertex that has a mass and is not fixed, if there is one."""
    scale, mass = mass_factors(problem)
    tops = mass.numerators[problem.massive & ~problem.fixed]
    return sqrt_up(2 * gap / (scale * mpq(tops.min(), mass.denominator))) if len(tops) else None


def distance_between(graph: Hypergraph, a: Vector, b: Vector) -> mpq:
    """At least ‖a − b‖_D, the root of Σ d_v (a_v − b_v)²."""
    (over, (first, second)), degrees = aligned(a, b), graph.degrees
    squares = weighted_squares(degrees.numerators, first - second)
    return sqrt_up(mpq(squares, degrees.denominator * over**2))


def error_bars(problem: Problem, distance: mpq) -> list[mpq]:
    """If ‖x − y‖_D ≤ distance, then |x_v − y_v| ≤ distance/√d_v. A vertex in no edge gets 0."""
    return _roots_over(distance**2, problem.hypergraph.degrees)


def _roots_over(square: mpq, divisors: Vector) -> list[mpq]:
    """At least √(square/divisor) for each divisor, and 0 where the divisor is 0."""
    roots = {
        top: sqrt_up(square * mpq(divisors.denominator, top)) if top else mpq(0)
        for top in set(divisors.numerators)
    }
    return [roots[top] for top in divisors.numerators]
