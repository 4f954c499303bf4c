"""Directed graphs: what reaches what."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..kernels import kernel
from .forest import Forest, outflow


@dataclass(frozen=True, eq=False)
class Digraph:
    """Arc k runs from ``tail[k]`` to ``head[k]``."""

    nodes: int
    tail: np.ndarray
    head: np.ndarray

    def outflow(self, flow: np.ndarray) -> np.ndarray:
        return outflow(flow, self.tail, self.head, self.nodes)

    def forest(self, arcs: np.ndarray) -> Forest:
        return Forest(arcs, self.tail.astype(np.uint32), self.head.astype(np.uint32), self.nodes)

    def with_reversed(self, arcs: np.ndarray | slice) -> "Digraph":
        """The same arcs, and after them these ones turned round."""
        tail, head = np.append(self.tail, self.head[arcs]), np.append(self.head, self.tail[arcs])
        return Digraph(self.nodes, tail, head)

    def first_to_reach(self, sources: np.ndarray) -> np.ndarray:
        """For each node, the place in the list of the first source with a path to it, or −1."""
        return self._search(sources).source

    def strong_components(self) -> np.ndarray:
        """Each node's component, numbered so that no arc leads to a lower number (Kosaraju)."""
        last_first = self._search(np.arange(self.nodes)).finished[::-1]
        found = Digraph(self.nodes, self.head, self.tail).first_to_reach(last_first)
        return np.unique(found, return_inverse=True)[1]

    def _search(self, sources: np.ndarray) -> "_Search":
        ends = np.cumsum(np.bincount(self.tail, minlength=self.nodes))
        head = self.head[np.argsort(self.tail, kind="stable")].astype(np.int64)
        search = _Search(np.append(0, ends[:-1]), *np.full((3, self.nodes), -1))
        _depth_first(head, ends, sources.astype(np.int64), search)
        return search


class _Search(NamedTuple):
    cursor: np.ndarray  # by node: its next arc
    source: np.ndarray  # by node
    path: np.ndarray
    finished: np.ndarray  # the nodes, in the order in which they were left for good


@kernel
def _depth_first(head: np.ndarray, ends: np.ndarray, sources: np.ndarray, search: _Search) -> None:
    cursor, source, path, finished = search
    count = 0
    for i in range(len(sources)):
        if source[sources[i]] >= 0:
            continue
        source[sources[i]], path[0], depth = i, sources[i], 0
        while depth >= 0:
            node = path[depth]
            if cursor[node] == ends[node]:
                finished[count] = node
                count, depth = count + 1, depth - 1
                continue
            following = head[cursor[node]]
            cursor[node] += 1
            if source[following] < 0:
                depth += 1
                source[following], path[depth] = i, following
