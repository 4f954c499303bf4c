"""From a vertex to its edges: an index, so that a walk pays only for what it visits."""

from collections.abc import Iterator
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
    reached = [v for vertices, _ in layers(graph, sources) for v in vertices]
    return np.isin(np.arange(graph.n), reached)


def layers(graph: Hypergraph, sources: Positions) -> Iterator[tuple[list[int], list[int]]]:
    """The vertices at each distance from the sources, and the edges that they are first to enter.

    It is in plain Python, since a layer may be too small to pay for NumPy's calls.
    """
    index = incidence(graph)
    starts, edges = index.starts.data, index.edges.data
    heads, head_starts = index.heads.data, index.head_starts.data
    layer: list[int] = np.unique(sources).tolist()
    seen, entered = set(layer), set[int]()
    while layer:
        leaving = {e for v in layer for e in edges[starts[v] : starts[v + 1]]} - entered
        yield layer, list(leaving)
        entered |= leaving
        layer = list(
            {v for e in leaving for v in heads[head_starts[e] : head_starts[e + 1]]} - seen
        )
        seen.update(layer)
