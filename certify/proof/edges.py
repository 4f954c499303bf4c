"""All that the proof knows of an edge: its spread f_e(x), its load μ_e(η), and its cut.

    f_e(x) = max(0, the largest x on the tail − the smallest x on the head)
    μ_e(η) = ‖η_e‖₁/2

Whenever η_e meets the conditions here, ⟨η_e, x⟩ ≤ μ_e f_e (Lemma 2.3).
"""

from collections.abc import Iterator

import numpy as np

from ..model import (
    Hypergraph,
    Mask,
    PinVector,
    Positions,
    Scaled,
    Vector,
    comparable,
    sums,
)
from .violations import Violation, nonzero_at


def spreads(graph: Hypergraph, x: Vector) -> Scaled:
    """f_e(x), for each edge."""
    keys = comparable(x.numerators)
    highest = _over_side(graph, np.maximum, keys, graph.in_tail).astype(object)
    lowest = _over_side(graph, np.minimum, keys, graph.in_head).astype(object)
    return Scaled(np.maximum(highest - lowest, 0), x.denominator)


def loads(graph: Hypergraph, eta: PinVector) -> Scaled:
    """μ_e(η). As η_e sums to 0, half its norm is the sum of its positive part."""
    positive = eta.value.numerators > 0
    tops = sums(eta.edge[positive], eta.value.numerators[positive], graph.m)
    return Scaled(tops, eta.value.denominator)


def current_violations(graph: Hypergraph, eta: PinVector) -> Iterator[Violation]:
    """η ∈ Y (Proposition 2.4): η_e lives on the pins of e, follows its direction, sums to 0."""
    yield from off_the_pins("eta_support", graph, eta)
    if graph.directed:
        yield from _against_the_direction(graph, eta)
    totals = sums(eta.edge, eta.value.numerators, graph.m)
    yield from nonzero_at("eta_sum", totals, eta.value.denominator, edge=range(graph.m))


def off_the_pins(condition: str, graph: Hypergraph, pins: PinVector) -> Iterator[Violation]:
    """A value at (e, v) is 0 unless v is a pin of e."""
    return _entries(condition, pins, ~graph.has_pins(pins.edge, pins.vertex))


def _against_the_direction(graph: Hypergraph, eta: PinVector) -> Iterator[Violation]:
    """η_ev is positive only on the tail of e, and negative only on its head."""
    only_head = graph.has_pins(eta.edge, eta.vertex, among=~graph.in_tail)
    only_tail = graph.has_pins(eta.edge, eta.vertex, among=~graph.in_head)
    return _entries("eta_sign", eta, np.where(eta.value.numerators > 0, only_head, only_tail))


def _entries(condition: str, pins: PinVector, wrong: Mask) -> Iterator[Violation]:
    tops, edge, vertex = pins.value.numerators[wrong], pins.edge[wrong], pins.vertex[wrong]
    return nonzero_at(condition, tops, pins.value.denominator, edge=edge, vertex=vertex)


def prefix_cuts(graph: Hypergraph, order: Positions) -> Scaled:
    """The cut of the first 1, 2, … vertices: Σ w_e f_e at the x that is 1 on them, and else 0."""
    size = len(order)
    place = np.full(graph.n, size)
    place[order] = np.arange(size)
    # An edge is cut from when its first tail pin joins until its last head pin does.
    first = _over_side(graph, np.minimum, place, graph.in_tail)
    last = np.maximum(first, _over_side(graph, np.maximum, place, graph.in_head))
    weights = graph.weights.numerators
    changes = sums(first, weights, size + 1) - sums(last, weights, size + 1)
    return Scaled(np.cumsum(changes[:size]), graph.weights.denominator)


def left_behind(graph: Hypergraph, inside: Mask, *, rising: bool) -> Positions:
    """The pins outside a set that must move with it, if no spread is to grow."""
    pulling, pulled = (graph.in_tail, graph.in_head) if rising else (graph.in_head, graph.in_tail)
    moved = _over_side(graph, np.logical_or, inside, pulling)
    return np.flatnonzero(moved[graph.pin_edge] & pulled & ~inside[graph.pins])


def _over_side(
    graph: Hypergraph, combine: np.ufunc, by_vertex: np.ndarray, side: Mask
) -> np.ndarray:
    """For each edge, the values at the vertices of one side, combined into one."""
    pins, first = graph.pins, graph.starts[:-1]
    if not side.all():
        pins, first = pins[side], np.searchsorted(np.flatnonzero(side), first)
    return combine.reduceat(by_vertex[pins], first)
