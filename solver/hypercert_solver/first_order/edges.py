"""The edges as the first-order method's loops read them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from certify import Hypergraph, Vector

from ..doubles import Doubles

_PEAK_BITS = 50
_BLOCK_BITS = 12  # So many vertices stay in the cache.
_SIZE_BITS = 4


class Edges(NamedTuple):
    """Edges of two pins or more, in runs of one size: loops of one length predict well."""

    starts: np.ndarray
    weight: np.ndarray
    pins: np.ndarray
    in_tail: np.ndarray
    in_head: np.ndarray
    places: np.ndarray  # of the pins, among the problem's

    def by_pin(self, values: np.ndarray) -> np.ndarray:
        """Each edge's value, at each of its pins."""
        return np.repeat(values, np.diff(self.starts))


class Block(NamedTuple):
    """Counted edges with one split. Their pins are the rows of a matrix."""

    split: Vector
    g: np.ndarray  # g(1), …, g(k − 1), over the peak
    edges: slice
    pins: slice

    def rows(self, by_pin: np.ndarray) -> np.ndarray:
        return by_pin[self.pins].reshape(-1, len(self.g) + 1)


class Kinds(NamedTuple):
    """An edge whose g is constant is a range. Arrays by pin list those of the ranges first."""

    ranges: Edges
    counted: Edges
    blocks: list[Block]

    def parted(self, by_pin: np.ndarray) -> list[np.ndarray]:
        return np.split(by_pin, [len(self.ranges.pins)])


def with_peaks_of_one(data: Doubles) -> Doubles | None:
    """With the weights that make up for scaling each g to a peak of 1; None if one is extreme.

    A counted edge of k pins then adds 2w/k to each degree, which is about what a pin feels of it.
    """
    graph = data.problem.hypergraph
    if not graph.counted:
        return data
    peaks = [max(split, default=1) for split in graph.splits]
    if not all(2.0**-_PEAK_BITS < peak < 2.0**_PEAK_BITS for peak in peaks):
        return None
    weight = data.weight * np.array([*peaks, 1], float)[graph.edge_split] ** 2
    felt = np.where(_is_counted(graph), 2 * weight / graph.sizes, weight)
    return replace(
        data, weight=weight, degree=np.bincount(graph.pins, felt[graph.pin_edge], graph.n)
    )


def _is_counted(graph: Hypergraph) -> np.ndarray:
    return np.array([*(len(set(g.numerators)) > 1 for g in graph.splits), False])[graph.edge_split]


def sorted_edges(data: Doubles) -> Kinds:
    graph = data.problem.hypergraph
    edges = _in_order(graph)
    if not graph.counted:
        return Kinds(_chosen(data, edges), _chosen(data, edges[:0]), [])
    is_counted = _is_counted(graph)[edges]
    ranges, counted = edges[~is_counted], edges[is_counted]
    counted = counted[np.lexsort((graph.edge_split[counted], graph.sizes[counted]))]
    own = _chosen(data, counted)
    return Kinds(_chosen(data, ranges), own, list(_blocks(data, counted, own.starts)))


def _in_order(graph: Hypergraph) -> np.ndarray:
    """Short edges by the block of their first vertex, and then by size; the others by size."""
    shift = max(_BLOCK_BITS, graph.n.bit_length() + _SIZE_BITS - 15)
    short = (graph.pins[graph.starts[:-1]] >> shift << _SIZE_BITS) + graph.sizes
    keys = np.where(graph.sizes >> _SIZE_BITS, 2**15 + graph.sizes.clip(max=2**15 - 1), short)
    order = np.argsort(keys.astype(np.uint16), kind="stable")  # Short keys get a radix sort.
    return order[graph.sizes[order] > 1]


def _chosen(data: Doubles, edges: np.ndarray) -> Edges:
    graph = data.problem.hypergraph
    sizes = graph.sizes[edges]
    starts = np.append(0, np.cumsum(sizes))
    places = np.repeat(graph.starts[edges] - starts[:-1], sizes)
    places += np.arange(starts[-1])
    pins = graph.pins.astype(np.uint32).take(places)
    in_tail = in_head = np.ones(len(places), bool)
    if graph.directed:
        in_tail, in_head = graph.in_tail.take(places), graph.in_head.take(places)
    return Edges(starts.astype(np.uint32), data.weight[edges], pins, in_tail, in_head, places)


def _blocks(data: Doubles, edges: np.ndarray, starts: np.ndarray) -> Iterator[Block]:
    graph = data.problem.hypergraph
    runs = np.unique(graph.edge_split[edges], return_index=True, return_counts=True)
    for index, first, count in zip(*runs, strict=True):
        split = graph.splits[index]
        g = (split.numerators / split.numerators.max()).astype(float)
        pins = slice(int(starts[first]), int(starts[first + count]))
        yield Block(split, g, slice(first, first + count), pins)
