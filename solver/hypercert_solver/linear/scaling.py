"""A linear problem as integers: x on a grid, and all that flows in one unit.

The exact levels of x are bounds, or fractions r/m of a group's unmet demand and its mass. The grid
holds the bounds, and is so fine that no two such levels round to the same point. So the least
minimizer on the grid shows just which vertices share a level.
"""

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Bound, Problem

from ..numbers import common_unit, log2, plain
from ..request import Request
from .coefficients import Coefficients


@dataclass(frozen=True, eq=False)
class Scaled:
    """At the level x, a mass takes up a flow of 2 · mass · x.

    ``mass``, ``least`` and ``most`` are by vertex, with one more entry that stands for every other
    node. A bound that is absent is ±``far``, which is past any level that a minimizer needs.
    """

    problem: Problem
    step: mpq  # of the grid
    unit: mpq  # of flow
    coefficient: np.ndarray  # by edge
    rounded: np.ndarray  # the edges whose coefficient is too small
    demand: np.ndarray
    mass: np.ndarray
    least: np.ndarray
    most: np.ndarray
    far: int
    plenty: int  # more than any node can send or take
    has_mass: bool

    @property
    def dtype(self) -> np.dtype:
        return self.demand.dtype

    def at(self, nodes: np.ndarray) -> np.ndarray:
        """Their entries in the arrays that are by vertex."""
        return np.minimum(nodes, self.problem.n)


def scaled(request: Request, coefficients: Coefficients) -> Scaled:
    """With a tolerance, the grid is also fine enough for its own minimizer to pass."""
    problem = request.problem
    graph, sides = problem.hypergraph, (problem.at_least, problem.at_most)
    step = common_unit(*(mpq(1, bound.value.denominator) for bound in sides))
    unit = common_unit(coefficients.unit, mpq(1, problem.demand.denominator))
    mass, mass_unit = _masses(problem)
    if total := int(mass.sum()):
        step = common_unit(step, unit / mass_unit)
        step /= 1 << _finer_bits(total, mass_unit * step**2, request.rtol, request.atol)
        unit = mass_unit * step / 2

    edge_factor = int(coefficients.unit / unit)
    demand_factor = int(1 / (problem.demand.denominator * unit))
    bound_factors = [int(1 / (bound.value.denominator * step)) for bound in sides]
    meeting = int(np.bincount(graph.pins).max(initial=0) + graph.sizes.max(initial=0))
    plenty = (2 * meeting + 1) * coefficients.strongest * edge_factor
    plenty += demand_factor << problem.demand.bits
    far = 2 + max(f << bound.value.bits for f, bound in zip(bound_factors, sides, strict=True))
    if total:
        far += plenty // int(mass[mass > 0].min())
    largest = 8 * max((problem.n + len(graph.pins)) * plenty, max(total, 1) * far)
    dtype = np.dtype(np.int64 if largest < 2**63 else object)
    return Scaled(
        problem,
        step,
        unit,
        coefficient=times(coefficients.numerators, edge_factor, dtype),
        rounded=coefficients.rounded,
        demand=times(problem.demand.numerators, demand_factor, dtype),
        mass=mass.astype(dtype),
        least=_bound(sides[0], bound_factors[0], -far, dtype),
        most=_bound(sides[1], bound_factors[1], far, dtype),
        far=far,
        plenty=plenty,
        has_mass=bool(total),
    )


def times(integers: np.ndarray, factor: int, dtype: np.dtype) -> np.ndarray:
    integers = integers.astype(dtype, copy=False)
    return integers if factor == 1 else integers * factor


def _masses(problem: Problem) -> tuple[np.ndarray, mpq]:
    """Those of the vertices that can move, as the shortest integers; and their unit."""
    massive = np.flatnonzero(problem.massive & ~problem.fixed)
    if not len(massive):
        return np.zeros(problem.n + 1, np.int64), mpq(1)
    mass = np.zeros(problem.n + 1, object)
    mass[massive] = plain(problem.total_mass.numerators[massive])
    common = math.gcd(*mass)
    return mass // common, mpq(common, problem.total_mass.denominator)


def _finer_bits(total_mass: int, energy_unit: mpq, rtol: mpq, atol: mpq) -> int:
    """How much finer the grid is than the step in which the levels are r/m.

    Two levels differ by 1/m² at least, where m is the total mass. On a grid that is 2^p finer, the
    gap is at most 2m³/4^p units of energy (see ``currents.py``), and an x ≠ 0 has at least 1/(2m).
    """
    bits = total_mass.bit_length()
    allowed = max(log2(rtol) - bits - 1, log2(atol / energy_unit))
    wanted = math.ceil((3 * bits + 2 - allowed) / 2) if rtol or atol else 0
    return max(2 * bits + 1, wanted)


def _bound(bound: Bound, factor: int, absent: int, dtype: np.dtype) -> np.ndarray:
    values = np.append(times(bound.value.numerators, factor, dtype), np.zeros(1, dtype))
    values[np.append(~bound.present, True)] = absent
    return values
