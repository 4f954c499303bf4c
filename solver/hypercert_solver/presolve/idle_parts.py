"""Parts whose answer is known: components that nothing moves from 0, and edges of fixed pins.

The first can be most of a problem's size. The second can be most of its energy, which would hide
the rest from a relative tolerance.
"""

from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from certify import Bound, Certificate, PinVector, Problem, Vector
from certify.internal import words

from ..network import UnboundedError
from ..numbers import narrowed
from ..request import Offer, Request, Solve

_MOST_LEFT = 0.75  # Of the vertices and pins. To copy more would cost more than it saves.


def without_idle_parts(request: Request, solve: Solve) -> Iterator[Offer]:
    problem, graph = request.problem, request.problem.hypergraph
    if not (problem.fixed.any() or graph.components.any()):
        return
    active, (settled, settled_eta) = _active(problem), _settled_edges(problem)
    vertices, kept = np.flatnonzero(active), active[graph.pins[graph.starts[:-1]]] & ~settled
    left = (len(vertices) + graph.sizes[kept].sum()) / (graph.n + len(graph.pins))
    if not len(vertices) or (left > _MOST_LEFT and not settled.any()):
        return
    edges = np.flatnonzero(kept)
    part = Problem(
        graph.part(edges, vertices),
        _at(problem.demand, vertices),
        lam=problem.lam,
        mass=_at(problem.mass, vertices),
        at_least=Bound(problem.at_least.present[vertices], _at(problem.at_least.value, vertices)),
        at_most=Bound(problem.at_most.present[vertices], _at(problem.at_most.value, vertices)),
        cost=problem.cost,
    )
    try:
        for method, found in solve(request.for_problem(part)):
            (values,) = narrowed(words(found.x))
            x = np.zeros(graph.n, values.dtype)
            x[vertices] = values
            eta = PinVector(edges[found.eta.edge], vertices[found.eta.vertex], found.eta.value)
            eta = eta if settled_eta is None else _joined(eta, settled_eta)
            yield Offer(method, Certificate(Vector(x, found.x.denominator), eta))
    except UnboundedError as claim:
        raise UnboundedError(vertices[claim.vertices]) from None


def _active(problem: Problem) -> np.ndarray:
    """Whether each vertex's component has a demand, or a bound that keeps x from 0."""
    moved = words(problem.demand).astype(bool)
    if problem.bounded.any():
        moved |= (words(problem.at_least.value) > 0) | (words(problem.at_most.value) < 0)
    component, active = problem.hypergraph.components, np.zeros(problem.n, dtype=bool)
    active[component[moved]] = True
    return active[component]


def _settled_edges(problem: Problem) -> tuple[np.ndarray, PinVector | None]:
    """The ranges whose pins are all fixed, and their η by Ohm's law; none if all lie flat."""
    graph, value = problem.hypergraph, problem.at_least.value
    settled = np.zeros(graph.m, dtype=bool)
    if not (graph.m and problem.fixed.any()):
        return settled, None
    all_fixed = np.logical_and.reduceat(problem.fixed[graph.pins], graph.starts[:-1])
    edges = np.flatnonzero(all_fixed & (graph.edge_split < 0))
    if not len(edges):
        return settled, None
    pins = np.flatnonzero(np.isin(graph.pin_edge, edges, kind="table"))
    level = np.unique(value.numerators[graph.pins[pins]], return_inverse=True)[1]
    ends = []
    for side, order in ((graph.in_tail, -level), (graph.in_head, level)):
        ranked = pins[np.lexsort((order, ~side[pins], graph.pin_edge[pins]))]
        ends.append(graph.pins[ranked[np.searchsorted(graph.pin_edge[pins], edges)]])
    width = value.numerators[ends[0]] - value.numerators[ends[1]]
    if not width.any():
        return settled, None
    settled[edges], current = True, graph.weights.numerators[edges] * np.maximum(width, 0)
    eta = Vector(np.append(current, -current), graph.weights.denominator * value.denominator)
    used = np.flatnonzero(eta.numerators)
    return settled, PinVector(np.tile(edges, 2)[used], np.concatenate(ends)[used], _at(eta, used))


def _at(values: Vector, places: np.ndarray) -> Vector:
    return Vector(words(values)[places], values.denominator)


def _joined(first: PinVector, second: PinVector) -> PinVector:
    a, b = first.value, second.value
    ratio = mpq(a.denominator, b.denominator)
    values = np.append(a.numerators * int(ratio.denominator), b.numerators * int(ratio.numerator))
    edge, vertex = np.append(first.edge, second.edge), np.append(first.vertex, second.vertex)
    return PinVector(edge, vertex, Vector(values, a.denominator * ratio.denominator))
