"""The cost, which turns an edge's spread f and load μ into its terms of P and of D.

    w f²/2 in P, and μ²/(2w) in D (Proposition 2.4)

The two terms sum to at least μ·f, and so to at least ⟨η_e, x⟩.
"""

from gmpy2 import mpq

from ..model import Mask, PinVector, Problem, Terms, Vector, squares_over, sums, weighted_squares
from .edges import loads, spreads


def edge_energy(problem: Problem, x: Vector, among: Mask | slice = slice(None)) -> mpq:
    """The terms of P(x), summed over all edges or some."""
    w, f = problem.weights, spreads(problem.hypergraph, x)
    squares = weighted_squares(w.numerators[among], f.numerators[among])
    return mpq(squares, 2 * w.denominator * f.denominator**2)


def edge_dual_terms(problem: Problem, eta: PinVector) -> Terms:
    """The edges' terms of D(η)."""
    w, mu = problem.weights, loads(problem.hypergraph, eta)
    return squares_over(mpq(w.denominator, 2 * mu.denominator**2), mu.numerators, w.numerators)


def edge_shares(problem: Problem, x: Vector, eta: PinVector) -> list[mpq]:
    """For each edge, its two terms less ⟨η_e, x⟩."""
    graph = problem.hypergraph
    f, mu = spreads(graph, x), loads(graph, eta)
    products = sums(eta.edge, eta.value.numerators * x.numerators[eta.vertex], problem.m)
    p, q = f.denominator, mu.denominator
    rows = (problem.weights, f.numerators, mu.numerators, products)
    return [
        w * mpq(r * r, 2 * p * p) + mpq(load * load, 2 * q * q) / w - mpq(product, p * q)
        for w, r, load, product in zip(*rows, strict=True)
    ]
