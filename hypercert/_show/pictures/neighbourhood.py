"""The part of a hypergraph that is drawn: all of a small one, and what matters of a large one."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, islice

import numpy as np

from certify import Hypergraph
from certify.internal import Floats, Mask, Positions

_WHOLE_VERTICES, _WHOLE_PINS = 60, 250  # Up to these, everything is drawn.
_VERTICES, _PINS, _STARTS = 24, 60, 6  # of a neighbourhood


@dataclass(frozen=True)
class Edge:
    """The drawn pins of an edge, as indices into ``Part.vertices``."""

    tail: frozenset[int]
    head: frozenset[int]

    @property
    def pins(self) -> list[int]:
        return sorted(self.tail | self.head)

    @property
    def directed(self) -> bool:
        return self.tail != self.head


@dataclass(frozen=True, eq=False)
class Part:
    vertices: Positions
    edges: list[Edge]
    whole: bool


def is_small(graph: Hypergraph) -> bool:
    return graph.n <= _WHOLE_VERTICES and len(graph.pins) <= _WHOLE_PINS


def part_to_draw(graph: Hypergraph, values: Floats, marked: Sequence[int]) -> Part:
    if is_small(graph):
        vertices = np.arange(graph.n)
        return Part(vertices, _distinct(graph, vertices, np.arange(graph.m)), whole=True)
    vertices = _grow(graph, values, marked)
    inside = np.isin(graph.pins, vertices)
    shared = np.flatnonzero(np.bincount(graph.pin_edge[inside], minlength=graph.m) >= 2)
    at_pins, starts = values[graph.pins], graph.starts[:-1]
    if len(shared):  # An edge carries the more, the further apart its values are.
        spread = np.maximum.reduceat(at_pins, starts) - np.minimum.reduceat(at_pins, starts)
        shared = shared[np.argsort(-spread[shared], kind="stable")]
    return Part(vertices, _thinned(_distinct(graph, vertices, shared)), whole=False)


def _grow(graph: Hypergraph, values: Floats, marked: Sequence[int]) -> Positions:
    """Start at the marked vertices, or at the extremes. Each in turn takes its best neighbour.

    The best is the one furthest from the median on the same side, so a region follows the values
    down from a peak, or up from a trough. Where they are level, it grows in rings.
    """
    height = values - np.median(values)
    if not len(marked):
        ends = (int(height.argmax()), int(height.argmin()))
        marked = [v for v in ends if abs(height[v]) >= abs(height).max() / 100]
    chosen = sorted(set(marked), key=lambda v: (-abs(height[v]), v))[:_STARTS]
    regions = [(_neighbours(graph, v), height if height[v] >= 0 else -height) for v in chosen]
    waited = np.zeros(graph.n, dtype=int)
    for near, merit in islice(cycle(regions), _VERTICES * len(regions)):
        near[chosen] = False
        waited += near
        if near.any() and len(chosen) < _VERTICES:
            best = near & (merit == merit[near].max())
            chosen.append(int(np.where(best, waited, 0).argmax()))
            near |= _neighbours(graph, chosen[-1])
    return np.array(chosen)


def _neighbours(graph: Hypergraph, vertex: int) -> Mask:
    holds, near = np.zeros(graph.m, dtype=bool), np.zeros(graph.n, dtype=bool)
    holds[graph.pin_edge[graph.pins == vertex]] = True
    near[graph.pins[holds[graph.pin_edge]]] = True
    return near


def _distinct(graph: Hypergraph, vertices: Positions, edges: Positions) -> list[Edge]:
    """The edges as they look on these vertices, once each."""
    index = {v: i for i, v in enumerate(vertices.tolist())}
    drawn = [
        Edge(*(frozenset(index[v] for v in side & index.keys()) for side in graph.sides(e)))
        for e in edges.tolist()
    ]
    return list(dict.fromkeys(drawn))


def _thinned(edges: list[Edge]) -> list[Edge]:
    """Enough edges to keep together what is joined, then the first others that fit."""
    groups: dict[int, frozenset[int]] = {}
    joining: list[Edge] = []
    others: list[Edge] = []
    for edge in edges:
        joined = {groups.get(v, frozenset([v])) for v in edge.pins}
        (joining if len(joined) > 1 else others).append(edge)
        union = frozenset().union(*joined)
        groups |= dict.fromkeys(union, union)
    room = _PINS - sum(len(edge.pins) for edge in joining)
    fitting = np.cumsum([len(edge.pins) for edge in others]) <= room
    return joining + others[: int(fitting.sum())]
