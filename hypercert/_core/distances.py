"""Distances in the norm ‖x‖²_D = Σ d_v x_v², and the error bars that they give."""

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, Problem, Vector, Verdict
from certify.internal import aligned, sqrt_up


def distance_between(graph: Hypergraph, a: Vector, b: Vector) -> mpq:
    """At least ‖a − b‖_D."""
    (over, (first, second)), degrees = aligned(a, b), graph.degrees
    apart = first - second
    return sqrt_up(mpq(np.dot(degrees.numerators * apart, apart), degrees.denominator * over**2))


def error_bars(problem: Problem, distance: mpq) -> list[mpq]:
    """If ‖x − y‖_D ≤ distance, then |x_v − y_v| ≤ distance/√d_v. A vertex in no edge gets 0."""
    degrees = problem.hypergraph.degrees
    bars = {
        top: sqrt_up(distance**2 * mpq(degrees.denominator, top)) if top else mpq(0)
        for top in set(degrees.numerators)
    }
    return [bars[top] for top in degrees.numerators]


def largest_error_bar(verdict: Verdict) -> mpq | None:
    """The largest bar from the gap, over the vertices that have a mass and are not fixed."""
    problem = verdict.problem
    masses = problem.total_mass.numerators[problem.massive & ~problem.fixed]
    if not len(masses):
        return None
    return sqrt_up(2 * verdict.bregman_bound() / mpq(masses.min(), problem.total_mass.denominator))
