"""The edges as the first-order method's loops read them."""

from typing import NamedTuple

import numpy as np

from ..doubles import Doubles


class Edges(NamedTuple):
    """The edges of two pins or more, by rising size: loops of one length predict well."""

    starts: np.ndarray
    weight: np.ndarray
    pins: np.ndarray
    in_tail: np.ndarray
    in_head: np.ndarray
    places: np.ndarray  # of the pins, among the problem's

    def by_pin(self, values: np.ndarray) -> np.ndarray:
        """Each edge's value, at each of its pins."""
        return np.repeat(values, np.diff(self.starts))


def sorted_edges(data: Doubles) -> Edges:
    graph = data.problem.hypergraph
    keys = graph.sizes.clip(max=2**16 - 1).astype(np.uint16)  # Short keys get NumPy's radix sort.
    edges = np.argsort(keys, kind="stable")[np.count_nonzero(keys == 1) :]
    sizes = graph.sizes[edges]
    starts = np.append(0, np.cumsum(sizes))
    places = np.repeat(graph.starts[edges] - starts[:-1], sizes) + np.arange(starts[-1])
    pins = graph.pins[places].astype(np.uint32)
    in_tail, in_head = graph.in_tail.take(places), graph.in_head.take(places)
    return Edges(starts.astype(np.uint32), data.weight[edges], pins, in_tail, in_head, places)
