"""Snapping the ties of a nearly optimal x, which makes its gap far smaller.

A pin that carries current but lies δ inside its edge's range adds about δ to the gap. Once such
pins are exactly at their ends, every error costs only its square: the digits are doubled.
"""

from typing import NamedTuple

import numpy as np

from ..doubles import Doubles
from ..graphs import leader_of
from ..kernels import finite_kernel, helper, index, prefetch
from .edges import Edges

_MOST_ROUNDS = 8
_SOON, _LATER = 24, 64  # Pins ahead: a pin's leader is fetched later on, then that leader's x.
_IMMOVABLE = 2.0**300


class Chains(NamedTuple):
    """The vertices of each counted edge by falling level. Those of one level are tied."""

    starts: np.ndarray
    vertex: np.ndarray
    level: np.ndarray


def snapped(
    data: Doubles, ranges: Edges, eta: np.ndarray, chains: Chains, x: np.ndarray
) -> np.ndarray:
    """x with each cluster of tied pins at its weighted mean. A vertex at a bound stays there."""
    x, leader = x.copy(), np.arange(len(x), dtype=np.uint32)
    inertia = np.where((x == data.least) | (x == data.most), _IMMOVABLE, data.degree + data.mass)
    for _ in range(_MOST_ROUNDS):
        merges = _pool_chains(chains, x, inertia, leader) if len(chains.vertex) else 0
        if not merges + _pool(ranges, eta, x, inertia, leader):
            break
    return x.clip(data.least, data.most)


@helper
def _merge(a: int, b: int, x: np.ndarray, inertia: np.ndarray, leader: np.ndarray) -> None:
    if inertia[a] > inertia[b]:
        a, b = b, a
    inertia[b] += inertia[a]
    x[b] += (x[a] - x[b]) * inertia[a] / inertia[b]
    leader[a] = b


@finite_kernel
def _pool_chains(chains: Chains, x: np.ndarray, inertia: np.ndarray, leader: np.ndarray) -> int:
    """Merge the neighbours in a chain that are tied, or out of order. Only leaders' x is kept."""
    starts, vertex, level = chains
    merges = 0
    for e in range(len(starts) - 1):
        for slot in range(starts[e] + 1, starts[e + 1]):
            upper, lower = leader_of(leader, vertex[slot - 1]), leader_of(leader, vertex[slot])
            if upper != lower and (level[slot - 1] == level[slot] or x[upper] < x[lower]):
                _merge(upper, lower, x, inertia, leader)
                merges += 1
    return merges


@finite_kernel
def _pool(
    edges: Edges, eta: np.ndarray, x: np.ndarray, inertia: np.ndarray, leader: np.ndarray
) -> int:
    """Merge each end of an edge with the pins that carry current there, or lie beyond it."""
    starts, pins, in_tail, in_head = edges.starts, edges.pins, edges.in_tail, edges.in_head
    merges = 0
    for e in range(len(starts) - 1):
        begin, end = starts[e], starts[e + 1]
        most = least = 0.0
        top = bottom = pins[begin]
        for p in range(begin, end):
            prefetch(leader, pins[index(min(p + _LATER, len(pins) - 1))])
            prefetch(x, leader[pins[index(min(p + _SOON, len(pins) - 1))]])
            top, bottom = pins[p] if eta[p] > most else top, pins[p] if eta[p] < least else bottom
            most, least = max(most, eta[p]), min(least, eta[p])
        if not least < 0 < most:
            continue
        for p in range(begin, end):
            v, a, b = leader_of(leader, pins[p]), leader_of(leader, top), leader_of(leader, bottom)
            up = (eta[p] > 0) | (in_tail[p] & (x[v] > x[a]))
            down = (eta[p] < 0) | (in_head[p] & (x[v] < x[b]))
            other = a if up else b if down else v
            if other != v:
                _merge(v, other, x, inertia, leader)
                merges += 1
    for u in range(len(x)):
        x[u] = x[leader_of(leader, leader[u])]
    return merges
