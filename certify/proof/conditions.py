"""The feasibility conditions on x and η. Each yields the places where it is false."""

from collections.abc import Iterator

import numpy as np

from ..model import PinVector, Problem, Vector, crossings, sums
from .conjugate import Unmet, infinite_at, unmet_demand
from .cost import edge_violations
from .violations import Violation, nonzero_at


def x_violations(problem: Problem, x: Vector) -> Iterator[Violation]:
    """a ≤ x ≤ b, and x ∈ X₀: on each floating component, Σ d_v x_v = 0, or x_v = 0 with no edge."""
    graph = problem.hypergraph
    for crossing, over, vertex in crossings(problem, x):
        yield from nonzero_at("x_bounds", crossing, over, vertex=vertex)
    lone = np.flatnonzero(problem.floating & graph.isolated)
    yield from nonzero_at("x_isolated", x.numerators[lone], x.denominator, vertex=lone)
    if (joined := problem.floating & ~graph.isolated).any():
        moments = graph.degrees.numerators[joined] * x.numerators[joined]
        totals = sums(graph.components[joined], moments, graph.n)
        over = graph.degrees.denominator * x.denominator
        yield from nonzero_at("x_centred", totals, over, vertex=range(graph.n))


def eta_violations(problem: Problem, eta: PinVector, r: Unmet | None = None) -> Iterator[Violation]:
    """η suits the edges, and every φ_v is finite, which for λ = 0 is Theorem 2.6's Bη = s."""
    yield from edge_violations(problem, eta)
    yield from _imbalance(problem, r or unmet_demand(problem, eta))


def _imbalance(problem: Problem, r: Unmet) -> Iterator[Violation]:
    """Bη − s, where φ is infinite."""
    wrong = infinite_at(problem, r)
    if problem.lam > 0:  # A floating vertex then has no edge or demand: eta_support has said it.
        wrong &= ~problem.floating
    return nonzero_at("balance", -r.numerators[wrong], r.denominator, vertex=np.flatnonzero(wrong))
