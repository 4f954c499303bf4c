"""The primal value P(x) and the dual value D(η)."""

import numpy as np
from gmpy2 import mpq

from ..model import (
    FractionSum,
    Hypergraph,
    Integers,
    PinVector,
    Problem,
    Vector,
    comparable,
    inner,
    mass_energy,
    over_side,
    squares_over,
    sums,
    weighted_squares,
)
from .conjugate import Unmet, clipped_sum, unclipped_terms


def ranges(graph: Hypergraph, x: Vector) -> Integers:
    """The numerators of R_e(x) = max(0, the largest x on the tail − the smallest on the head)."""
    keys = comparable(x.numerators)
    highest = over_side(graph, np.maximum, keys, graph.in_tail).astype(object)
    lowest = over_side(graph, np.minimum, keys, graph.in_head).astype(object)
    return np.maximum(highest - lowest, 0)


def currents(problem: Problem, eta: PinVector) -> Integers:
    """The numerators of μ_e = ‖η_e‖₁/2. As η_e sums to 0, that is the sum of its positive part."""
    positive = eta.value.numerators > 0
    return sums(eta.edge[positive], eta.value.numerators[positive], problem.m)


def primal_value(problem: Problem, x: Vector) -> mpq:
    """P(x) = ½ Σ w_e R_e(x)² + ½ Σ M_v x_v² − ⟨s, x⟩, whether or not x is within its bounds."""
    weights = problem.weights
    squares = weighted_squares(weights.numerators, ranges(problem.hypergraph, x))
    energy = mpq(squares, 2 * weights.denominator * x.denominator**2)
    return energy + mass_energy(problem, x) - inner(problem.demand, x)


def dual_value(problem: Problem, eta: PinVector, r: Unmet) -> FractionSum:
    """D(η) = Σ μ_e²/(2 w_e) + Σ φ_v(r_v), for a feasible η. The first sum is Proposition 2.4's."""
    weights = problem.weights
    factor = mpq(weights.denominator, 2 * eta.value.denominator**2)
    by_edge = squares_over(factor, currents(problem, eta), weights.numerators)
    return FractionSum(clipped_sum(problem, r), [by_edge, unclipped_terms(problem, r)])
