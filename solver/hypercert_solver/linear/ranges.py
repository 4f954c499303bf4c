"""Ranges as links, so that the least cut of each edge's links is the edge's own.

An undirected edge of two pins is one two-way link, and one of three pins is a star of them. Any
other is Lawler's pair of nodes: its tail feeds the first, that the second, and that its head. A
side of one pin needs no node. Every link has the edge's weight as its capacity.
"""

from typing import NamedTuple

import numpy as np

from certify import Problem


class RangeLinks(NamedTuple):
    tail: np.ndarray
    head: np.ndarray
    edge: np.ndarray
    two_way: np.ndarray
    tail_pin: np.ndarray  # −1 where that end is not a vertex
    head_pin: np.ndarray
    nodes: int  # the vertices come first


def range_links(problem: Problem, among: np.ndarray) -> RangeLinks:
    """For the edges of the mask, which have two pins or more."""
    graph, first = problem.hypergraph, problem.hypergraph.starts[:-1]
    is_short = among & ~graph.one_way & (graph.sizes <= 3)
    pairs = first[is_short & (graph.sizes == 2)]
    triples = first[is_short & (graph.sizes == 3)]
    # An end is a pin, or past the pins a new node.
    count = len(graph.pins)
    tails = [pairs, (triples[:, None] + np.arange(3)).ravel()]
    heads = [pairs + 1, np.repeat(count + np.arange(len(triples)), 3)]
    edges = [graph.pin_edge[pins] for pins in tails]
    two_way, following = len(pairs) + 3 * len(triples), count + len(triples)

    if (is_long := among & ~is_short).any():
        lawler, middle = np.flatnonzero(is_long), []
        for side, outer, inner in zip(graph.arcs(), (tails, heads), (heads, tails), strict=True):
            pins = side[is_long[graph.pin_edge[side]]]
            edge = graph.pin_edge[pins]
            several = np.bincount(edge, minlength=graph.m) > 1
            end = following + np.cumsum(several) - 1
            following += int(several.sum())
            linked = several[edge]
            end[edge[~linked]] = pins[~linked]
            outer.append(pins[linked])
            inner.append(end[edge[linked]])
            edges.append(edge[linked])
            middle.append(end[lawler])
        for column, values in zip((tails, heads, edges), (*middle, lawler), strict=True):
            column.append(values)

    tail, head, edge = map(np.concatenate, (tails, heads, edges))
    node = np.append(graph.pins, problem.n + np.arange(following - count)).astype(np.uint32)
    tail_pin, head_pin = (np.where(end < count, end, -1).astype(np.int32) for end in (tail, head))
    is_two_way = np.arange(len(edge)) < two_way
    return RangeLinks(
        node[tail], node[head], edge, is_two_way, tail_pin, head_pin, problem.n + following - count
    )
