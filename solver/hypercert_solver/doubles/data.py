"""A problem's numbers as floats, if they are of an ordinary size."""

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Problem, Vector
from certify.internal import words

from ..numbers import common_unit, two_to
from ..rounding import primal

_RANGE = 2.0**120  # Products of several such numbers neither overflow nor vanish.
_FINEST, _COARSEST = 1e-22, 1e-3  # The relative gaps that are aimed for.


@dataclass(frozen=True, eq=False)
class Doubles:
    """``one_sided`` says that there is a directed edge, or a bound other than a fixed value."""

    problem: Problem
    weight: np.ndarray  # w, by edge
    degree: np.ndarray  # d, and like the rest by vertex
    mass: np.ndarray  # M
    demand: np.ndarray  # s
    least: np.ndarray  # the bounds, infinite where there is none
    most: np.ndarray
    one_sided: bool
    # A demand at every vertex that ADMM may add at first, and let fade. It carries a vertex that
    # only a faint demand moves to its place, where it would otherwise creep.
    overload: float = 0.0

    def objective(self, x: np.ndarray, energy: float) -> float:
        """P(x) less the fixed vertices' constant, given the edges' part of it."""
        return energy + ((self.mass * x / 2 - self.demand) * x * ~self.problem.fixed).sum()

    def exact_x(self, x: np.ndarray, gap: float) -> Vector:
        """x on a grid that adds little to the gap.

        What equals another value, or a bound, still does.
        """
        bounded, stiffness = self.problem.bounded.any(), (self.degree + self.mass).sum()
        # A bound lies off the grid, so only the finest keeps the order of the values close to it.
        exponent = grid_exponent(0 if bounded else math.sqrt(gap / stiffness) / 16, abs(x).max())
        tops, unit = np.rint(np.ldexp(x, -exponent)).astype(np.int64), two_to(exponent)
        bounds = (self.problem.at_least, self.problem.at_most)
        for bound, level in zip(bounds, (self.least, self.most), strict=True):
            if len(present := np.flatnonzero(bound.present)):
                present = present[np.argsort(level[present])]
                nearest = present.take(np.searchsorted(level[present], x), mode="clip")
                tied, own_unit = level[nearest] == x, mpq(1, bound.value.denominator)
                finer = common_unit(unit, own_unit)
                tops, unit = tops.astype(object) * int(unit / finer), finer
                tops[tied] = bound.value.numerators[nearest[tied]] * int(own_unit / unit)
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
    """None if the numbers are too large or too small, or if η would be hard to balance.

    That is so if a one-sided problem has a massless vertex: a forest's currents run either way.
    """
    graph, a, b = problem.hypergraph, problem.at_least, problem.at_most
    one_sided = bool(graph.directed or (problem.bounded != problem.fixed).any())
    settled = problem.massive | problem.fixed | (graph.isolated & problem.floating)
    vectors = (graph.weights, problem.mass, problem.demand, a.value, b.value)
    too_long = max(vector.longest for vector in vectors) > 1000 or problem.lam > _RANGE
    if too_long or (one_sided and not settled.all()):
        return None
    weight, mass, demand, least, most = map(floats, vectors)
    degree = np.bincount(graph.pins, np.repeat(weight, graph.sizes), graph.n)
    with np.errstate(over="ignore"):
        mass += problem.lam_float * degree
    drive = max(abs(values).max(initial=0) for values in (demand, least, most))
    sizes = np.concatenate((weight, mass[problem.massive], [drive]))
    if not 1 / _RANGE < sizes.min() <= sizes.max() < _RANGE:
        return None
    least[~a.present], most[~b.present] = -np.inf, np.inf
    return Doubles(problem, weight, degree, mass, demand, least, most, one_sided)


def floats(vector: Vector) -> np.ndarray:
    """Off by a rounding or two, and quicker than the nearest floats. At most 1000 bits."""
    if not vector.bits:
        return np.zeros(len(vector))
    return words(vector).astype(float) / float(vector.denominator)
