"""The primal value P(x) and the dual value D(η)."""

from gmpy2 import mpq

from ..model import FractionSum, PinVector, Problem, Vector, inner, mass_energy
from .conjugate import Unmet, clipped_sum, unclipped_terms
from .cost import edge_dual_terms, edge_energy


def primal_value(problem: Problem, x: Vector) -> mpq:
    """P(x) = the edges' terms + ½ Σ M_v x_v² − ⟨s, x⟩, whether or not x is within its bounds."""
    return edge_energy(problem, x) + mass_energy(problem, x) - inner(problem.demand, x)


def dual_value(problem: Problem, eta: PinVector, r: Unmet) -> FractionSum:
    """D(η) = the edges' terms + Σ φ_v(r_v), for a feasible η."""
    terms = [*edge_dual_terms(problem, eta), unclipped_terms(problem, r)]
    return FractionSum(clipped_sum(problem, r), terms)
