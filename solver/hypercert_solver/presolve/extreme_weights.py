"""Of weights that are hundreds of digits apart, often only those in the middle matter.

An edge far heavier than those carries any current at no cost worth counting, so its pins are
merged. One far lighter can take any range, so it is left out. Each part that then hangs loose
takes the value of the vertex to which it is most strongly tied.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from gmpy2 import mpq

from certify import Bound, Certificate, Hypergraph, InfeasibleError, PinVector, Problem, Vector

from ..graphs import Forest, highest_first
from ..interior import FirstGuess
from ..numbers import log2, logs
from ..request import Feature, Offer, Request, Solve
from ..rounding import primal, repair_dual

_SPARE_BITS = 6
_FAR_APART = 64  # Bits between the heaviest weight and the lightest.
_MOST_OFFERS = 2


def without_extreme_weights(request: Request, solve: Solve) -> Iterator[Offer]:
    """Nothing unless the problem has no mass, and most of its pins can go."""
    if request.features not in Feature.QUADRATIC | Feature.HYPEREDGES:
        raise ValueError("pins that are merged count once, which suits undirected ranges alone")
    problem = request.problem
    if request.exact or problem.weights.bits <= _FAR_APART or problem.massive.any():
        return
    if middle := _middle(request):
        tighter = replace(request, rtol=request.rtol / 2, atol=request.atol / 2)
        for method, found in islice(solve(tighter.for_problem(middle.problem)), _MOST_OFFERS):
            yield Offer(method, middle.expand(found))


@dataclass(frozen=True, eq=False)
class _Middle:
    """The smaller problem, and the way back."""

    whole: Problem
    problem: Problem
    vertex: np.ndarray  # for each vertex of the whole, the one here whose value it takes
    edges: np.ndarray  # for each edge here, that of the whole
    merged: np.ndarray  # whether each pin of the whole is on a heavy edge

    def expand(self, certificate: Certificate) -> Certificate:
        graph, n, eta = self.whole.hypergraph, self.problem.n, certificate.eta
        unit = mpq(1, certificate.x.denominator)
        x = primal(self.whole, certificate.x.numerators[self.vertex], unit)
        # Of pins that were merged, the first takes the current.
        keys, first = np.unique(graph.pin_edge * n + self.vertex[graph.pins], return_index=True)
        pin = first[np.searchsorted(keys, self.edges[eta.edge] * n + eta.vertex)]
        eta = PinVector(graph.pin_edge[pin], graph.pins[pin], eta.value)
        return Certificate(x, repair_dual(self.whole, x, eta, first=self.merged))


def _middle(request: Request) -> _Middle | None:
    problem, graph = request.problem, request.problem.hypergraph
    weight = logs(graph.weights.numerators, mpq(1, graph.weights.denominator))[graph.pin_edge]
    if np.ptp(weight) <= _FAR_APART or not len(request.network.high):
        return None
    guess = FirstGuess(request.network)
    if guess.spread <= _FAR_APART:
        return None
    lightest, heaviest = _weights_that_matter(guess, log2(request.rtol), log2(request.atol))
    heavy, light = weight > heaviest, weight < lightest
    if 2 * np.count_nonzero(heavy | light) < len(weight):
        return None

    piece = _joined(graph, np.flatnonzero(~light))
    loaded = np.isin(piece, piece[problem.fixed | problem.demand.numerators.astype(bool)])
    in_use = loaded[graph.pins]
    hanging = highest_first(weight.astype(np.int64))[0]
    anchor = _anchors(graph, loaded, hanging[(light | ~in_use)[hanging]])
    vertex = np.unique(_joined(graph, np.flatnonzero(heavy))[anchor], return_inverse=True)[1]

    n, edges = int(vertex.max()) + 1, np.unique(graph.pin_edge[in_use & ~heavy & ~light])
    demand, value = np.zeros((2, n), dtype=object)
    np.add.at(demand, vertex, problem.demand.numerators)
    value[vertex[problem.fixed]] = problem.at_least.value.numerators[problem.fixed]
    present = np.bincount(vertex[problem.fixed], minlength=n) > 0
    fixed = Bound(present, Vector(value, problem.at_least.value.denominator))
    try:
        smaller = Problem(
            graph.part(edges, np.arange(graph.n)).merged(vertex, n),
            Vector(demand, problem.demand.denominator),
            at_least=fixed,
            at_most=fixed,
        )
    except InfeasibleError:  # A demand too small to matter must cross an edge that was left out.
        return None
    return _Middle(problem, smaller, vertex, edges, heavy)


def _weights_that_matter(
    guess: FirstGuess, log_rtol: float, log_atol: float
) -> tuple[float, float]:
    """log₂ of the least and the greatest, by the largest current and widest range in sight."""
    net, point = guess.network, guess.on_a_forest
    energy, drop = point.log_energy.max(), logs(point.drop, net.bounds.unit)
    current = max(log2(abs(net.demand).sum() * net.demand_unit), (guess.log_weight + drop).max())
    span = max((logs(point.current, net.demand_unit) - guess.log_weight).max(), drop.max())
    allowed = min(max(energy + log_rtol, log_atol), energy)
    negligible = allowed - math.log2(len(net.high)) - _SPARE_BITS
    return negligible - 2 * span, 2 * current - negligible


def _joined(graph: Hypergraph, pins: np.ndarray) -> np.ndarray:
    """For each vertex, the number of its component under these pins alone."""
    high, low = graph.pins.astype(np.uint32), (graph.n + graph.pin_edge).astype(np.uint32)
    return Forest(pins, high, low, graph.n + graph.m).trees()[: graph.n]


def _anchors(graph: Hypergraph, loaded: np.ndarray, pins: np.ndarray) -> np.ndarray:
    """For each vertex, the loaded one that these pins, strongest first, reach first; or itself."""
    roots, above_all = np.flatnonzero(loaded), graph.n + graph.m
    high = np.append(graph.pins, roots).astype(np.uint32)
    low = np.append(graph.n + graph.pin_edge, np.full(len(roots), above_all)).astype(np.uint32)
    order = np.append(np.arange(len(graph.pins), len(high)), pins)
    links = Forest(order, high, low, above_all + 1).links
    tree = Forest(links[links < len(graph.pins)], high, low, above_all).trees()
    root = np.full(above_all, -1)
    root[tree[roots]] = roots
    anchor = root[tree[: graph.n]]
    return np.where(anchor < 0, np.arange(graph.n), anchor)
