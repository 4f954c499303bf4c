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
    squares_over,
    sums,
)
from .conditions import imbalance


def ranges(graph: Hypergraph, x: Vector) -> Integers:
    """The numerators of R_e(x) = max − min of x over the pins of e."""
    at_pins, first = x.numerators[graph.pins], graph.starts[:-1]
    return np.maximum.reduceat(at_pins, first) - np.minimum.reduceat(at_pins, first)


def norms(problem: Problem, eta: PinVector) -> Integers:
    """The numerators of ‖η_e‖₁."""
    return sums(eta.edge, abs(eta.value.numerators), problem.m)


def primal_value(problem: Problem, x: Vector) -> mpq:
    """P(x) = ½ Σ w_e R_e(x)² − ⟨s, x⟩ + (λ/2) Σ d_v x_v²."""
    weights, demand, over = problem.weights, problem.demand, x.denominator
    spread = ranges(problem.hypergraph, x)
    value = mpq(np.dot(weights.numerators * spread, spread), 2 * weights.denominator * over * over)
    value -= mpq(np.dot(demand.numerators, x.numerators), demand.denominator * over)
    if problem.lam > 0:
        degrees = problem.hypergraph.degrees
        squares = np.dot(degrees.numerators * x.numerators, x.numerators)
        value += problem.lam * mpq(squares, 2 * degrees.denominator * over * over)
    return value


def dual_value(problem: Problem, eta: PinVector) -> FractionSum:
    """D(η) = Σ ‖η_e‖₁²/(8 w_e) + Σ (s − Bη)_v²/(2 λ d_v), for η ∈ Y.

    The first sum is Proposition 2.4's; the second, for λ > 0 only, is Theorem 6.2's.
    """
    weights, over = problem.weights, eta.value.denominator
    factor = mpq(weights.denominator, 8 * over * over)
    parts = [squares_over(factor, norms(problem, eta), weights.numerators)]
    if problem.lam > 0:
        degrees, (residuals, over) = problem.hypergraph.degrees, imbalance(problem, eta)
        factor = mpq(degrees.denominator, 2 * over * over) / problem.lam
        parts.append(squares_over(factor, Vector(residuals).numerators, degrees.numerators))
    return FractionSum(parts)
