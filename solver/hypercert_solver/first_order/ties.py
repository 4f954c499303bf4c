"""Snapping the ties of a nearly optimal x, which makes its gap far smaller.

A pin that carries current but lies δ inside its edge's range adds about δ to the gap. Once such
pins are exactly at their ends, every error costs only its square: the digits are doubled.
"""

import numpy as np

from ..doubles import Doubles
from ..graphs import leader_of
from ..kernels import finite_kernel, index, prefetch
from .edges import Edges

_MOST_ROUNDS = 8
_SOON, _LATER = 24, 64  # Pins ahead: a pin's leader is fetched later on, then that leader's x.
_IMMOVABLE = 2.0**300


def snapped(data: Doubles, edges: Edges, eta: np.ndarray, x: np.ndarray) -> np.ndarray:
    """x with each cluster of tied pins at its weighted mean. A vertex at a bound stays there."""
    x, leader = x.copy(), np.arange(len(x), dtype=np.uint32)
    inertia = np.where((x == data.least) | (x == data.most), _IMMOVABLE, data.degree + data.mass)
    for _ in range(_MOST_ROUNDS):
        if not _pool(edges, eta, x, inertia, leader):
            break
    return x.clip(data.least, data.most)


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
                if inertia[v] > inertia[other]:
                    v, other = other, v
                inertia[other] += inertia[v]
                x[other] += (x[v] - x[other]) * inertia[v] / inertia[other]
                leader[v], merges = other, merges + 1
    for u in range(len(x)):
        x[u] = x[leader_of(leader, leader[u])]
    return merges
