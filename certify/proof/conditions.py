"""The feasibility conditions on x and η. Each yields the places where it is false."""

from collections.abc import Iterator

import numpy as np

from ..model import Hypergraph, Mask, PinVector, Problem, Vector, crossings, sums
from .conjugate import Unmet, infinite_at, unmet_demand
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
    """η ∈ Y (Proposition 2.4), and every φ_v is finite, which for λ = 0 is Theorem 2.6's Bη = s.

    In Y, each η_e lives on the pins of e, has the signs of its direction, and sums to 0.
    """
    graph = problem.hypergraph
    yield from off_the_pins("eta_support", graph, eta)
    if graph.directed:
        yield from _against_the_direction(graph, eta)
    totals = sums(eta.edge, eta.value.numerators, graph.m)
    yield from nonzero_at("eta_sum", totals, eta.value.denominator, edge=range(graph.m))
    yield from _imbalance(problem, r or unmet_demand(problem, eta))


def off_the_pins(condition: str, graph: Hypergraph, pins: PinVector) -> Iterator[Violation]:
    """A value at (e, v) is 0 unless v is a pin of e."""
    return _entries(condition, pins, ~graph.has_pins(pins.edge, pins.vertex))


def _against_the_direction(graph: Hypergraph, eta: PinVector) -> Iterator[Violation]:
    """η_ev is positive only on the tail of e, and negative only on its head."""
    only_head = graph.has_pins(eta.edge, eta.vertex, among=~graph.in_tail)
    only_tail = graph.has_pins(eta.edge, eta.vertex, among=~graph.in_head)
    return _entries("eta_sign", eta, np.where(eta.value.numerators > 0, only_head, only_tail))


def _entries(condition: str, pins: PinVector, wrong: Mask) -> Iterator[Violation]:
    tops, edge, vertex = pins.value.numerators[wrong], pins.edge[wrong], pins.vertex[wrong]
    return nonzero_at(condition, tops, pins.value.denominator, edge=edge, vertex=vertex)


def _imbalance(problem: Problem, r: Unmet) -> Iterator[Violation]:
    """Bη − s, where φ is infinite."""
    wrong = infinite_at(problem, r)
    if problem.lam > 0:  # A floating vertex then has no edge or demand: eta_support has said it.
        wrong &= ~problem.floating
    return nonzero_at("balance", -r.numerators[wrong], r.denominator, vertex=np.flatnonzero(wrong))
