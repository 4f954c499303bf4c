"""Where x is not pinned down: the minimizer may not be unique, or its bounds are wide."""

import numpy as np
from gmpy2 import mpq

from certify import Bound, Problem, Vector, Verdict
from certify.internal import Floats, Mask, aligned

from .._io import counted

_LARGEST = np.finfo(float).max
_WIDE = 1000  # A bar counts as wide from one part in so many of the range of x.


def beyond(verdict: Verdict, distance: mpq) -> Mask:
    """Whether each x_v is not proved to be within that distance of every minimizer's."""
    if verdict.x_error is None:
        return ~verdict.problem.fixed
    bars = verdict.x_error.bars
    return ~bars.present | (bars.value.numerators > int(distance * bars.value.denominator))


def may_vary(problem: Problem) -> bool:
    """Whether minimizers may differ by more than a constant on each floating component."""
    graph = problem.hypergraph
    springs = problem.cost == "quadratic" and not graph.directed
    settled = problem.massive | problem.fixed | (problem.floating & graph.isolated)
    if springs:  # Two pins settle their difference, so only a larger edge leaves any doubt.
        doubtful = graph.components[graph.pins[graph.sizes[graph.pin_edge] > 2]]
        settled = settled | (~np.isin(graph.components, doubtful) & _has_a_level(problem))
    return not settled.all()


def _has_a_level(problem: Problem) -> Mask:
    """Between bounds alone, a whole component may slide."""
    component = problem.hypergraph.components
    return problem.floating | np.isin(component, component[problem.massive | problem.fixed])


def unpinned(verdict: Verdict) -> tuple[int, str] | None:
    """With bars: how many vertices miss ``xtol``, or else have a wide bar; and that in words."""
    if verdict.x_error is None:
        return None
    x = verdict.certificate.x
    size = (x.numerators.max() - x.numerators.min() or abs(x.numerators[0])) if len(x) else 0
    usual = mpq(size or x.denominator, _WIDE * x.denominator)
    count = int(beyond(verdict, usual if verdict.xtol is None else verdict.xtol).sum())
    how = "a thousandth of its range" if verdict.xtol is None else "the tolerance"
    places = f"{count:,} of {counted(len(x), 'vertex', 'vertices')}"
    why = "; there the minimizer may not be unique" * may_vary(verdict.problem)
    return count, f"not within {how} at {places}{why}"


def outward(bound: Bound, direction: float) -> Floats:
    """The nearest floats that are still bounds, on the side of that infinity."""
    nearest = bound.value.floats().clip(-_LARGEST, _LARGEST)
    _, (rounded, exact) = aligned(Vector(nearest), bound.value)
    inside = rounded < exact if direction > 0 else rounded > exact
    with np.errstate(over="ignore"):
        nearest[inside] = np.nextafter(nearest[inside], direction)
    return np.where(bound.present, nearest, direction)
