"""Of weights that are hundreds of digits apart, often only one band matters.

An edge far heavier than that band carries any current at no cost worth counting, so its pins are
merged. One far lighter can take any range, so it is left out. Each part that then hangs loose
takes the value of the vertex to which it is most strongly tied.
"""

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Bound, Certificate, Hypergraph, InfeasibleError, PinVector, Problem, Vector

from ..graphs import Forest, highest_first
from ..interior import FirstGuess
from ..numbers import log2, logs
from ..request import Feature, Request
from ..rounding import primal, repair_dual

TAKES = Feature.QUADRATIC | Feature.HYPEREDGES

_SPARE_BITS = 6
_WORTH_NARROWING = 64  # Bits between the heaviest weight and the lightest.


@dataclass(frozen=True, eq=False)
class OneBand:
    """The smaller problem, and the way back."""

    whole: Problem
    problem: Problem
    vertex: np.ndarray  # for each vertex of the whole, the one here whose value it takes
    pin: np.ndarray  # for each pin here, one of the whole that it stands for
    merged: np.ndarray  # whether each pin of the whole is on a heavy edge

    def expand(self, certificate: Certificate) -> Certificate:
        graph, small, eta = self.whole.hypergraph, self.problem.hypergraph, certificate.eta
        unit = mpq(1, certificate.x.denominator)
        x = primal(self.whole, certificate.x.numerators[self.vertex], unit)
        keys = small.pin_edge * small.n + small.pins
        pin = self.pin[np.searchsorted(keys, eta.edge * small.n + eta.vertex)]
        eta = PinVector(graph.pin_edge[pin], graph.pins[pin], eta.value)
        return Certificate(x, repair_dual(self.whole, x, eta, first=self.merged))


def one_band(request: Request) -> OneBand | None:
    """None unless the problem has no mass, and most of its pins can go."""
    if request.features not in TAKES:
        raise ValueError("pins that are merged count once, which suits undirected ranges alone")
    problem, graph = request.problem, request.problem.hypergraph
    if request.exact or problem.massive.any() or not len(request.network.high):
        return None
    if (guess := FirstGuess(request.network)).spread <= _WORTH_NARROWING:
        return None
    log_rtol, log_atol = log2(request.rtol), log2(request.atol)
    weight = logs(graph.weights.numerators, mpq(1, graph.weights.denominator))[graph.pin_edge]
    lightest, heaviest = _band(guess, log_rtol, log_atol)
    heavy, light = weight > heaviest, weight < lightest
    if 2 * np.count_nonzero(heavy | light) < len(weight):
        return None

    piece = _joined(graph, np.flatnonzero(~light))
    loaded = np.isin(piece, piece[problem.fixed | problem.demand.numerators.astype(bool)])
    in_use = loaded[graph.pins]
    hanging = highest_first(weight.astype(np.int64))[0]
    anchor = _anchors(graph, loaded, hanging[(light | ~in_use)[hanging]])
    vertex = np.unique(_joined(graph, np.flatnonzero(heavy))[anchor], return_inverse=True)[1]

    n, kept = int(vertex.max()) + 1, np.flatnonzero(in_use & ~heavy & ~light)
    edges, edge = np.unique(graph.pin_edge[kept], return_inverse=True)
    keys, first = np.unique(edge * n + vertex[graph.pins[kept]], return_index=True)
    weights = Vector(graph.weights.numerators[edges], graph.weights.denominator)
    starts = np.searchsorted(keys, np.arange(len(edges) + 1) * n)
    demand, value = np.zeros((2, n), dtype=object)
    np.add.at(demand, vertex, problem.demand.numerators)
    value[vertex[problem.fixed]] = problem.at_least.value.numerators[problem.fixed]
    present = np.bincount(vertex[problem.fixed], minlength=n) > 0
    fixed = Bound(present, Vector(value, problem.at_least.value.denominator))
    try:
        smaller = Problem(
            Hypergraph.from_arrays(n, starts, keys % n, weights),
            Vector(demand, problem.demand.denominator),
            at_least=fixed,
            at_most=fixed,
        )
    except InfeasibleError:  # A demand too small to matter must cross an edge that was left out.
        return None
    return OneBand(problem, smaller, vertex, kept[first], heavy)


def _band(guess: FirstGuess, log_rtol: float, log_atol: float) -> tuple[float, float]:
    """log₂ of the weights that matter, from the largest current and the widest range in sight."""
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
