"""How far any x is from the minimizers, by an enclosure of them."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from ..model import Bound, Integers, Mask, Problem, Vector, aligned
from .enclosure import Enclosure


@dataclass(frozen=True, eq=False)
class XError:
    """Bounds on the largest |x_v − x*_v| over the vertices, which hold for every minimizer x*.

    Attributes:
        at_most: the upper bound, or None if some vertex lacks a bound on either side.
        at_least: the lower bound.
        vertex: the position at which the upper bound is reached, or the first that lacks one.
        bars: at least |x_v − x*_v|, at each vertex that has both bounds.

    Examples:
        >>> bars = certify.VertexProof(certify.Barrier([2]), certify.Barrier([4]))
        >>> answer = certify.Certificate([5], certify.PinVector([], [], []), bars=bars)
        >>> error = certify.check(certify.Problem([], [3], mass=[1]), answer).x_error
        >>> error.at_least, error.at_most
        (mpq(1,1), mpq(3,1))
    """

    at_most: mpq | None
    at_least: mpq
    vertex: int | None
    bars: Bound


def x_error(
    problem: Problem, x: Vector, enclosure: Enclosure, *, any_constant: bool = False
) -> XError:
    """With ``any_constant``, x is allowed the best constant on each floating component."""
    over, (point, lower, upper) = aligned(x, enclosure.lower.value, enclosure.upper.value)
    known = enclosure.lower.present & enclosure.upper.present
    most = upper - point, point - lower  # by how much x may be too low, and too high
    least = -most[1], -most[0]  # by how much it surely is
    sure = enclosure.lower.present, enclosure.upper.present  # One bound can show an error.
    if any_constant and problem.floating.any():
        over, most = 2 * over, _evened(problem, known, *most)
        least = _evened(problem, known, *least)
        sure = known | (sure[0] & ~problem.floating), known | (sure[1] & ~problem.floating)
    bars = np.where(known, np.maximum(*most), 0)
    at_least = mpq(max(least[0][sure[0]].max(initial=0), least[1][sure[1]].max(initial=0)), over)
    if known.all():
        at_most, vertex = mpq(bars.max(initial=0), over), int(bars.argmax()) if len(bars) else None
    else:
        at_most, vertex = None, int(known.argmin())
    return XError(at_most, at_least, vertex, Bound(known, Vector(bars, over)))


def _evened(
    problem: Problem, known: Mask, low: Integers, high: Integers
) -> tuple[Integers, Integers]:
    """Twice low − c and high + c, for the c that makes their largest least on a floating component.

    That c makes the largest of the two equal.
    """
    among = np.flatnonzero(known & problem.floating)
    component = problem.hypergraph.components[among]
    twice_c = np.zeros(problem.n, dtype=object)
    for sign, values in ((1, low), (-1, high)):
        largest = np.full(problem.n, values.min(), dtype=object)
        np.maximum.at(largest, component, values[among])
        twice_c[among] += sign * largest[component]
    return 2 * low - twice_c, 2 * high + twice_c
