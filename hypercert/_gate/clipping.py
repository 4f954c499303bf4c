"""Moving another solver's x within its bounds, and judging how far it had to move."""

from dataclasses import dataclass

import gmpy2
import numpy as np
from gmpy2 import mpq

from certify import Problem, Vector
from certify.internal import Integers


@dataclass(frozen=True)
class Move:
    """x was ``excess`` above the upper bound at this vertex, or if negative, below the lower."""

    vertex: int
    excess: mpq
    allowed: mpq

    @property
    def too_far(self) -> bool:
        return abs(self.excess) > self.allowed


def clip(problem: Problem, x: Vector, bound_tol: mpq) -> tuple[Vector, list[Move]]:
    """The nearest x within the bounds, and its moves, the largest first."""
    least, most = problem.at_least, problem.at_most
    if not (least.present.any() or most.present.any()):
        return x, []
    common = gmpy2.lcm(x.denominator, least.value.denominator, most.value.denominator)

    def tops(vector: Vector) -> Integers:
        return vector.numerators * int(common // vector.denominator)

    given, low, high = tops(x), tops(least.value), tops(most.value)
    clipped = np.where(least.present & (given < low), low, given)
    clipped = np.where(most.present & (given > high), high, clipped)
    excess = given - clipped
    moved = np.flatnonzero(excess)
    if not len(moved):
        return x, []

    # Nothing of x enters a scale, or an x that is wrong enough would excuse itself.
    scales, component = component_scales(problem), problem.hypergraph.components
    moves = []
    for v in moved[np.argsort(-abs(excess[moved]), kind="stable")].tolist():
        scale = max(abs(mpq(clipped[v], common)), scales[component[v]]) or 1
        moves.append(Move(v, mpq(excess[v], common), bound_tol * scale))
    return Vector(clipped, common, place="x"), moves


def component_scales(problem: Problem) -> list[mpq]:
    """At each component's first vertex: its largest fixed value or s/(d + M), in magnitude."""
    graph, scales = problem.hypergraph, [mpq(0)] * problem.n
    for v in np.flatnonzero(problem.fixed | (problem.demand.numerators != 0)).tolist():
        if problem.fixed[v]:
            size = problem.at_least.value[v]
        elif stiffness := graph.degrees[v] + problem.total_mass[v]:
            size = problem.demand[v] / stiffness
        else:
            continue
        scales[graph.components[v]] = max(scales[graph.components[v]], abs(size))
    return scales
