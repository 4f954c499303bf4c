"""The gate's yardstick: E(x*), the energy at a minimizer. It does not depend on where zero lies.

    E(x) = Σ_e cost_e(x) + ½ Σ_v M_v x_v²,  without the fixed vertices and the edges among them

An error is within the tolerance when it is at most atol + rtol · E(x*).
"""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ..model import FractionSum, Mask, Problem, inner, mass_energy, sqrt_up, squares_over
from .cost import edge_energy
from .verdict import Verdict


class Yardstick(NamedTuple):
    """at_least ≤ E(x*) ≤ at_most, where None is no bound."""

    at_least: mpq
    at_most: mpq | None

    def allows(self, least: mpq, most: mpq, rtol: mpq, atol: mpq) -> bool | None:
        """Whether an error in [least, most] is within the tolerance; None if neither is proved."""
        if most <= atol + rtol * self.at_least:
            return True
        if self.at_most is None:
            return False if rtol == 0 and least > atol else None
        return False if least > atol + rtol * self.at_most else None


def yardstick_of(verdict: Verdict) -> Yardstick:
    """Bounds on E(x*), from the verdict on any y that has a gap."""
    problem, gap = verdict.problem, verdict.bregman_bound()
    quadratic = problem.cost == "quadratic"
    if quadratic and not (problem.at_least.value.bits or problem.at_most.value.bits):
        # Every t·x* with t ≥ 0 is feasible, and P is least at t = 1. So E(x*) = −OPT.
        return Yardstick(max(mpq(0), -mpq(verdict.upper)), -mpq(verdict.lower))

    energy = _energy(verdict)
    loaded = problem.demand.numerators.astype(bool) & ~problem.fixed
    if gap == 0 or not loaded.any():
        drift = mpq(0)  # With no gap, y is the minimizer that is meant.
    elif quadratic:
        # |√E(y) − √E(x*)| ≤ √gap, since Σ w (f(y) − f(x*))² + Σ M (y − x*)² ≤ 2·gap.
        cross = 2 * sqrt_up(energy * gap)
        least = max(mpq(0), energy + gap - cross) if energy > gap else mpq(0)
        return Yardstick(least, energy + gap + cross)
    elif problem.massive[loaded].all():
        drift = sqrt_up(2 * gap * _compliance(problem, loaded))  # Cauchy–Schwarz
    else:
        return Yardstick(mpq(0), None)
    # E(x*) = E(y) − (P(y) − OPT) + ⟨s, x* − y⟩, and the last term is within ±drift.
    return Yardstick(max(mpq(0), energy - gap - drift), energy + drift)


def _energy(verdict: Verdict) -> mpq:
    """E(y), which is P(y) + ⟨s, y⟩ less the terms that the fixed values settle."""
    problem, y = verdict.problem, verdict.certificate.x
    graph, settled = problem.hypergraph, mass_energy(problem, y, problem.fixed)
    among_fixed = np.bincount(graph.pin_edge[~problem.fixed[graph.pins]], minlength=graph.m) == 0
    if among_fixed.any():
        settled += edge_energy(problem, y, among_fixed)
    return verdict.upper + inner(problem.demand, y) - settled


def _compliance(problem: Problem, among: Mask) -> mpq:
    """At least Σ s_v²/M_v."""
    s, mass = problem.demand, problem.total_mass
    factor = mpq(mass.denominator, s.denominator**2)
    terms = squares_over(factor, s.numerators[among], mass.numerators[among])
    _, high = next(FractionSum(mpq(0), [terms]).enclosures())
    return high
