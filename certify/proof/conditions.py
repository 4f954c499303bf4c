"""The feasibility conditions on x and η. Each yields the places where it is false."""

from collections.abc import Iterator

import gmpy2
import numpy as np
from gmpy2 import mpz

from ..model import Hypergraph, Integers, PinVector, Problem, Vector, sums
from .violations import Violation, nonzero_at


def off_the_pins(condition: str, graph: Hypergraph, pins: PinVector) -> Iterator[Violation]:
    """A value at (e, v) is 0 unless v is a pin of e."""
    stray = np.where(graph.has_pins(pins.edge, pins.vertex), 0, pins.value.numerators)
    return nonzero_at(condition, stray, pins.value.denominator, edge=pins.edge, vertex=pins.vertex)


def x_violations(problem: Problem, x: Vector) -> Iterator[Violation]:
    """x_v = 0 at a vertex in no edge; for λ = 0, x ∈ X₀: Σ d_v x_v = 0 on each component."""
    graph, vertices = problem.hypergraph, range(problem.n)
    stray = np.where(graph.isolated, x.numerators, 0)
    yield from nonzero_at("x_isolated", stray, x.denominator, vertex=vertices)
    if problem.lam == 0:
        totals = sums(graph.components, graph.degrees.numerators * x.numerators, graph.n)
        over = graph.degrees.denominator * x.denominator
        yield from nonzero_at("x_centred", totals, over, vertex=vertices)


def imbalance(problem: Problem, eta: PinVector) -> tuple[Integers, mpz]:
    """Bη − s, as numerators and their denominator."""
    demand, value = problem.demand, eta.value
    over = gmpy2.lcm(demand.denominator, value.denominator)
    aggregate = sums(eta.vertex, value.numerators, problem.n) * int(over // value.denominator)
    return aggregate - demand.numerators_over(over), over


def eta_violations(problem: Problem, eta: PinVector) -> Iterator[Violation]:
    """η ∈ Y: each η_e lives on the pins of e and sums to 0. For λ = 0, Bη = s (Theorem 2.6)."""
    yield from off_the_pins("eta_support", problem.hypergraph, eta)
    totals = sums(eta.edge, eta.value.numerators, problem.m)
    yield from nonzero_at("eta_sum", totals, eta.value.denominator, edge=range(problem.m))
    if problem.lam == 0:
        yield from nonzero_at("balance", *imbalance(problem, eta), vertex=range(problem.n))
