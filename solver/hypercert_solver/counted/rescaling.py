"""Other units for numbers that are all very large or very small, so that doubles can hold them.

With the weights and masses over W, x over X and the currents over W·X, P is over W·X². An edge
whose g is over G has a weight that is G² times as great.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from certify import Bound, Certificate, Hypergraph, PinVector, Vector

from ..numbers import log2, logs, two_to
from ..request import Offer, Request, Solve
from ..rounding import primal, vector

_ORDINARY = 32  # Bits, above or below 1.
_FEW_PINS = 1000  # Long floats take these in their stride.


def in_ordinary_units(request: Request, solve: Solve) -> Iterator[Offer]:
    """Nothing unless there are counted edges, and the units are far from ordinary."""
    problem, graph = request.problem, request.problem.hypergraph
    if not graph.counted or request.exact or len(graph.pins) < _FEW_PINS:
        return
    peaks = np.array([_far(log2(max(g, default=mpq(1)))) for g in graph.splits] + [0])
    weights = _logs(graph.weights) + 2 * peaks[graph.edge_split]
    weight = _far((weights.min() + weights.max()) / 2)
    bounds = problem.at_least, problem.at_most
    # The demand sets the scale, if there is one: a bound may never be reached.
    sizes = _logs(problem.demand).max() - weight, max(_logs(b.value).max() for b in bounds)
    height = _far(next((size for size in sizes if size > -np.inf), 0))
    if not (peaks.any() or weight or height):
        return

    factors = Vector([two_to(int(2 * peak - weight)) for peak in peaks])
    scaled = Hypergraph.from_arrays(
        graph.n,
        graph.starts,
        graph.pins,
        vector(
            graph.weights.numerators * factors.numerators[graph.edge_split],
            mpq(1, graph.weights.denominator * factors.denominator),
        ),
        in_tail=graph.in_tail,
        in_head=graph.in_head,
        splits=[_times(g, -int(peak)) for g, peak in zip(graph.splits, peaks, strict=False)],
        edge_split=graph.edge_split,
    )
    least, most = (Bound(bound.present, _times(bound.value, -height)) for bound in bounds)
    ordinary = problem.replace(
        edges=scaled,
        demand=_times(problem.demand, -weight - height),
        lam=0,  # It goes by the degrees, which have changed.
        mass=_times(problem.total_mass, -weight),
        at_least=least,
        at_most=most,
    )
    atol = request.atol * two_to(-weight - 2 * height)
    for method, found in solve(replace(request, problem=ordinary, atol=atol)):
        x = primal(problem, found.x.numerators, two_to(height) / found.x.denominator)
        eta = PinVector(found.eta.edge, found.eta.vertex, _times(found.eta.value, weight + height))
        yield Offer(method, Certificate(x, eta))


def _far(exponent: float) -> int:
    return round(exponent) if abs(exponent) > _ORDINARY else 0


def _logs(values: Vector) -> np.ndarray:
    return logs(values.numerators, mpq(1, values.denominator))


def _times(values: Vector, exponent: int) -> Vector:
    """By a power of two, in lowest terms."""
    return vector(values.numerators, two_to(exponent) / values.denominator)
