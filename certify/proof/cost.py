"""The cost, which turns an edge's spread f and load μ into its terms of P and of D.

    quadratic    w f²/2 in P    μ²/(2w) in D (Proposition 2.4)
    linear       w f in P       0 in D, and μ ≤ w

Either way the two terms sum to at least μ·f, and so to at least ⟨η_e, x⟩.
"""

from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from ..model import (
    Mask,
    PinVector,
    Problem,
    Terms,
    Vector,
    inner,
    squares_over,
    sums,
    times,
    weighted_squares,
)
from .edges import current_violations, loads, spreads
from .violations import Violation, nonzero_at


def edge_energy(problem: Problem, x: Vector, among: Mask | slice = slice(None)) -> mpq:
    """The terms of P(x), summed over all edges or some."""
    w, f = problem.weights, spreads(problem.hypergraph, x)
    if problem.cost == "linear":
        return inner(w, f, among)
    squares = weighted_squares(w.numerators[among], f.numerators[among])
    return mpq(squares, 2 * w.denominator * f.denominator**2)


def edge_violations(problem: Problem, eta: PinVector) -> list[Violation]:
    """Why the edges' terms of D(η) are not finite. An η has loads only if the rest holds."""
    wrong = list(current_violations(problem.hypergraph, eta))
    return wrong if wrong or problem.cost == "quadratic" else list(_overloads(problem, eta))


def _overloads(problem: Problem, eta: PinVector) -> Iterator[Violation]:
    """μ_e ≤ w_e."""
    w, mu = problem.weights, loads(problem.hypergraph, eta)
    excess = times(mu.numerators, w.denominator) - times(w.numerators * mu.divisors, mu.denominator)
    edge = np.flatnonzero(excess > 0)
    over = mu.divisors[edge] * (w.denominator * mu.denominator)
    return nonzero_at("eta_capacity", excess[edge], over, edge=edge)


def edge_dual_terms(problem: Problem, eta: PinVector) -> list[Terms]:
    """The terms of D(η), for an η with no violation."""
    if problem.cost == "linear":
        return []
    w, mu = problem.weights, loads(problem.hypergraph, eta)
    bottoms = w.numerators * mu.divisors**2 if problem.hypergraph.counted else w.numerators
    return [squares_over(mpq(w.denominator, 2 * mu.denominator**2), mu.numerators, bottoms)]


def edge_shares(problem: Problem, x: Vector, eta: PinVector) -> list[mpq]:
    """For each edge, its two terms less ⟨η_e, x⟩."""
    f, mu = spreads(problem.hypergraph, x), loads(problem.hypergraph, eta)
    products = sums(eta.edge, eta.value.numerators * x.numerators[eta.vertex], problem.m)
    shares, rows = [], (problem.weights, f.numerators, mu.numerators, mu.divisors, products)
    for w, top, carried, divisor, product in zip(*rows, strict=True):
        spread, load = mpq(top, f.denominator), mpq(carried, divisor * mu.denominator)
        terms = w * spread if problem.cost == "linear" else (w * spread**2 + load**2 / w) / 2
        shares.append(terms - mpq(product, x.denominator * eta.value.denominator))
    return shares
