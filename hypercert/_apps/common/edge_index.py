"""From a vertex to its edges: an index, so that a walk pays only for what it visits."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from certify import Hypergraph
from certify.internal import Mask, Positions, spans


@dataclass(frozen=True, eq=False)
class Incidence:
    """For each vertex, the edges by which a value can leave it: those that have it in the tail."""

    starts: Positions
    edges: Positions
    counts: Positions  # of such edges, by vertex
    head_starts: Positions
    heads: Positions  # the vertices by which a value can leave each edge
    volume: int  # Σ d_v, over the weights' denominator like the next
    least_degree: int
    vertices_in_edges: int

    def edges_from(self, vertices: Positions) -> Positions:
        return np.unique(self.edges[spans(self.starts, vertices)])

    def reached_from(self, vertices: Positions) -> Positions:
        """The heads of the edges from these vertices, each once for every such edge."""
        return self.heads[spans(self.head_starts, self.edges_from(vertices))]


_indices: WeakKeyDictionary[Hypergraph, Incidence] = WeakKeyDictionary()


def incidence(graph: Hypergraph) -> Incidence:
    """Built on first use, and kept as long as the hypergraph is."""
    if graph not in _indices:
        entering, leaving = graph.arcs()
        tails, edges = graph.pins[entering], graph.pin_edge[entering]
        counts = np.bincount(tails, minlength=graph.n)
        degrees = graph.degrees.numerators[~graph.isolated]
        _indices[graph] = Incidence(
            np.append(0, np.cumsum(counts)),
            edges[np.argsort(tails)],
            counts,
            np.searchsorted(leaving, graph.starts),
            graph.pins[leaving],
            degrees.sum(),
            min(degrees, default=0),
            len(degrees),
        )
    return _indices[graph]


def in_components_of(graph: Hypergraph, vertices: Positions | list[int]) -> Mask:
    return np.isin(graph.components, graph.components[vertices])


def downstream(graph: Hypergraph, sources: Positions) -> Mask:
    """The vertices that a walk from tails to heads can reach from the sources."""
    if not graph.directed:
        return in_components_of(graph, sources)
    index = incidence(graph)
    starts, edges = index.starts.tolist(), index.edges.tolist()
    heads, head_starts = index.heads.tolist(), index.head_starts.tolist()
    waiting: list[int] = sources.tolist()
    seen, crossed = set(waiting), set[int]()
    while waiting:
        v = waiting.pop()
        for e in set(edges[starts[v] : starts[v + 1]]) - crossed:
            crossed.add(e)
            fresh = set(heads[head_starts[e] : head_starts[e + 1]]) - seen
            seen |= fresh
            waiting += fresh
    return np.isin(np.arange(graph.n), list(seen))
