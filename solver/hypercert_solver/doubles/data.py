"""A problem's numbers as floats, if they are of an ordinary size."""

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Problem, Vector

from ..numbers import common_unit, two_to
from ..rounding import primal

_RANGE = 2.0**120  # Products of several such numbers neither overflow nor vanish.
_FINEST, _COARSEST = 1e-22, 1e-3  # The relative gaps that are aimed for.


@dataclass(frozen=True, eq=False)
class Doubles:
    """A problem with no direction, and no bounds but fixed values."""

    problem: Problem
    weight: np.ndarray  # w, by edge
    degree: np.ndarray  # d, and like the rest by vertex
    mass: np.ndarray  # M
    demand: np.ndarray  # s
    held: np.ndarray  # the fixed values, and 0 elsewhere

    def objective(self, x: np.ndarray, energy: float) -> float:
        """P(x) less the fixed vertices' constant, given the edges' part of it."""
        return energy + ((self.mass * x / 2 - self.demand) * x * ~self.problem.fixed).sum()

    def exact_x(self, x: np.ndarray, gap: float) -> Vector:
        """x on a grid that adds little to the gap. Values that are equal stay so."""
        fixed = np.flatnonzero(self.problem.fixed)
        # A fixed value lies off the grid, so only the finest keeps the order of those close to it.
        spacing = 0 if len(fixed) else math.sqrt(gap / (self.degree + self.mass).sum()) / 16
        exponent = grid_exponent(spacing, abs(x).max())
        tops, unit = np.rint(np.ldexp(x, -exponent)).astype(np.int64), two_to(exponent)
        if len(fixed):
            held, fixed = self.problem.at_least.value, fixed[np.argsort(self.held[fixed])]
            nearest = fixed.take(np.searchsorted(self.held[fixed], x), mode="clip")
            tied, finer = self.held[nearest] == x, common_unit(unit, mpq(1, held.denominator))
            tops, unit = tops.astype(object) * int(unit / finer), finer
            tops[tied] = held.numerators[nearest[tied]] * int(1 / (unit * held.denominator))
        return primal(self.problem, tops, unit)


def grid_exponent(spacing: float, largest: float) -> int:
    """Of a power of two below the spacing, or else the least that keeps ``largest`` to 60 bits."""
    return math.frexp(max(spacing, largest * 2.0**-58, _RANGE**-4))[1] - 1


@dataclass(frozen=True)
class Tolerances:
    rtol: float
    atol: float

    @staticmethod
    def of(rtol: mpq, atol: mpq) -> "Tolerances":
        return Tolerances(float(min(rtol, 1)), float(min(atol, _RANGE**4)))

    @property
    def reachable(self) -> bool:
        return self.atol > 0 or self.rtol > _FINEST

    def allowed(self, objective: float) -> float:
        """The gap to aim for, with room for rounding to the grids; 0 if it is out of reach."""
        size = abs(objective)
        gap = min(self.atol + self.rtol * size, _COARSEST * size)
        return 0.9 * gap if gap > _FINEST * size else 0.0


def in_doubles(problem: Problem) -> Doubles | None:
    """None if the problem is of another kind, or its numbers are too large or too small."""
    graph = problem.hypergraph
    if graph.directed or (problem.bounded != problem.fixed).any():
        return None
    vectors = (graph.weights, problem.mass, problem.demand, problem.at_least.value)
    if max(vector.longest for vector in vectors) > 1000 or problem.lam > _RANGE:
        return None
    weight, mass, demand, held = map(floats, vectors)
    degree = np.bincount(graph.pins, np.repeat(weight, graph.sizes), graph.n)
    with np.errstate(over="ignore"):
        mass += problem.lam_float * degree
    drive = max(abs(demand).max(initial=0), abs(held).max(initial=0))
    sizes = np.concatenate((weight, mass[problem.massive], [drive]))
    if not 1 / _RANGE < sizes.min() <= sizes.max() < _RANGE:
        return None
    return Doubles(problem, weight, degree, mass, demand, held)


def floats(vector: Vector) -> np.ndarray:
    """Off by a rounding or two, and quicker than the nearest floats. At most 1000 bits."""
    if not vector.bits:
        return np.zeros(len(vector))
    return vector.numerators.astype(float) / float(vector.denominator)
