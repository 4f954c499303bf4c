"""All that the proof knows of an edge: its spread f_e(x), its load μ_e(η), and its cut.

A range, directed or not:

    f_e(x) = max(0, the largest x on the tail − the smallest x on the head)
    μ_e(η) = ‖η_e‖₁/2

An edge that counts its k pins by g, with x_(1) ≥ … ≥ x_(k) its potentials in order:

    f_e(x) = Σ g(t) · (x_(t) − x_(t+1))
    μ_e(η) = the largest of (the sum of the t largest η_ev) / g(t)        over t = 1 … k − 1

Whenever η_e meets the conditions here, ⟨η_e, x⟩ ≤ μ_e f_e (Lemma 2.3, for a range).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq, mpz

from ..model import (
    Hypergraph,
    Integers,
    Mask,
    PinVector,
    Positions,
    Scaled,
    Vector,
    Words,
    inner,
    split_denominator,
    sums,
    times,
    with_room,
    words,
)
from .violations import Violation, nonzero_at


class Loads(NamedTuple):
    """μ_e = numerator / (divisor · denominator). Only a counted edge has a divisor other than 1."""

    numerators: Integers
    divisors: Integers
    denominator: mpz


def spreads(graph: Hypergraph, x: Vector) -> Scaled:
    """f_e(x), for each edge."""
    keys, over = words(x), split_denominator(graph)
    highest = _over_side(graph, np.maximum, keys, graph.in_tail)
    lowest = _over_side(graph, np.minimum, keys, graph.in_head)
    f = times(np.maximum(highest - lowest, 0).astype(object), over)
    for g, edges, pins in _counted(graph):
        falling = _falling(keys[graph.pins[pins]], g)
        drops = falling[:, :-1] - falling[:, 1:]
        totals = drops.dot(g.numerators.astype(drops.dtype)).astype(object)
        f[edges] = times(totals, over // g.denominator)
    return Scaled(f, over * x.denominator)


def loads(graph: Hypergraph, eta: PinVector) -> Loads:
    """μ_e(η), for an η that meets the conditions. Half its norm is the sum of its positive part."""
    values = words(eta.value)
    positive = values > 0
    tops, divisors = sums(eta.edge[positive], values[positive], graph.m), np.ones(graph.m, object)
    if graph.counted:
        by_pin = np.zeros(len(graph.pins) + 1, values.dtype)  # What is off the pins goes last.
        by_pin[graph.find_pins(eta.edge, eta.vertex)] = values
        for g, edges, pins in _counted(graph):
            largest = np.cumsum(_falling(by_pin[pins], g)[:, :-1], axis=1)
            top, divisors[edges] = _largest_ratio(largest, g.numerators.astype(largest.dtype))
            tops[edges] = times(top, g.denominator)
    return Loads(tops, divisors, eta.value.denominator)


def driven_outflow(graph: Hypergraph, u: Vector) -> Scaled:
    """Bη, where no edge has more than two pins, and each carries w_e f_e(u) from high to low."""
    first, last = graph.starts[:-1], graph.starts[1:] - 1
    a, b = graph.pins[first], graph.pins[last]
    drops = u.numerators[a] - u.numerators[b]
    if graph.directed:
        forward = graph.in_tail[first] & graph.in_head[last]
        backward = graph.in_tail[last] & graph.in_head[first]
        drops = np.where(np.where(drops > 0, forward, backward), drops, 0)
    currents = graph.weights.numerators * drops
    outflow = sums(a, currents, graph.n) - sums(b, currents, graph.n)
    return Scaled(outflow, graph.weights.denominator * u.denominator)


def current_violations(graph: Hypergraph, eta: PinVector) -> Iterator[Violation]:
    """η ∈ Y (Proposition 2.4): η_e lives on the pins of e, follows its direction, sums to 0."""
    yield from off_the_pins("eta_support", graph, eta)
    if graph.directed:
        yield from _against_the_direction(graph, eta)
    totals = sums(eta.edge, words(eta.value), graph.m)
    yield from nonzero_at("eta_sum", totals, eta.value.denominator, edge=range(graph.m))


def off_the_pins(condition: str, graph: Hypergraph, pins: PinVector) -> Iterator[Violation]:
    """A value at (e, v) is 0 unless v is a pin of e."""
    return _entries(condition, pins, ~graph.has_pins(pins.edge, pins.vertex))


def _against_the_direction(graph: Hypergraph, eta: PinVector) -> Iterator[Violation]:
    """η_ev is positive only on the tail of e, and negative only on its head."""
    only_head = graph.has_pins(eta.edge, eta.vertex, among=~graph.in_tail)
    only_tail = graph.has_pins(eta.edge, eta.vertex, among=~graph.in_head)
    return _entries("eta_sign", eta, np.where(words(eta.value) > 0, only_head, only_tail))


def _entries(condition: str, pins: PinVector, wrong: Mask) -> Iterator[Violation]:
    tops, edge, vertex = (
        words(pins.value)[wrong].astype(object),
        pins.edge[wrong],
        pins.vertex[wrong],
    )
    return nonzero_at(condition, tops, pins.value.denominator, edge=edge, vertex=vertex)


def cut_value(graph: Hypergraph, inside: Mask) -> mpq:
    """cut(S) = Σ w_e f_e(x), at the x that is 1 on S and 0 elsewhere."""
    return inner(graph.weights, spreads(graph, Vector(inside.astype(int))))


def prefix_cuts(graph: Hypergraph, order: Positions) -> Scaled:
    """The cut of the first 1, 2, … of these vertices."""
    size, over, weights = len(order), split_denominator(graph), graph.weights.numerators
    place = np.full(graph.n, size)
    place[order] = np.arange(size)
    # A range is cut from when its first tail pin joins until its last head pin does.
    first = _over_side(graph, np.minimum, place, graph.in_tail)
    last = np.maximum(first, _over_side(graph, np.maximum, place, graph.in_head))
    ranges = np.where(graph.edge_split < 0, weights, 0)
    changes = times(sums(first, ranges, size + 1) - sums(last, ranges, size + 1), over)
    for g, edges, pins in _counted(graph):  # Its t-th pin to join adds g(t) − g(t − 1).
        steps = np.diff(times(g.numerators, over // g.denominator), prepend=0, append=0)
        np.add.at(changes, np.sort(place[graph.pins[pins]]), np.outer(weights[edges], steps))
    return Scaled(np.cumsum(changes[:size]), over * graph.weights.denominator)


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


def _counted(graph: Hypergraph) -> Iterator[tuple[Vector, Positions, Positions]]:
    """Each split, its edges, and a row of pins for each. A lone pin has nothing to count."""
    if not graph.counted:
        return
    counted = np.flatnonzero((graph.edge_split >= 0) & (graph.sizes > 1))
    counted = counted[np.argsort(graph.edge_split[counted])]
    used, firsts = np.unique(graph.edge_split[counted], return_index=True)
    for i, edges in zip(used, np.split(counted, firsts)[1:], strict=True):
        g = graph.splits[i]
        yield g, edges, np.add.outer(graph.starts[edges], np.arange(len(g) + 1))


def _falling(rows: Words, g: Vector) -> Words:
    """Each row in order, with room to multiply a sum or difference of its values by any g(t)."""
    return with_room(np.sort(rows)[:, ::-1], rows.shape[1] << g.bits)


def _largest_ratio(tops: Words, bottoms: Words) -> tuple[Integers, Integers]:
    """The largest top/bottom of each row. In each round, the left half meets the right."""
    bottoms = np.broadcast_to(bottoms, tops.shape)
    while (width := tops.shape[1]) > 1:
        left, right = np.s_[:, : (width + 1) // 2], np.s_[:, width // 2 :]
        wins = tops[left] * bottoms[right] >= tops[right] * bottoms[left]
        tops, bottoms = (np.where(wins, side[left], side[right]) for side in (tops, bottoms))
    return tops[:, 0].astype(object), bottoms[:, 0].astype(object)
