"""Some edges of a hypergraph with all their pins, for a question that stays local."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certify import Hypergraph
from certify.internal import Mask, Positions, spans

from .edge_index import incidence


@dataclass(frozen=True, eq=False)
class Part:
    """``graph`` numbers anew the ``vertices``, ``edges`` and ``pins`` of ``whole``, in order."""

    whole: Hypergraph
    graph: Hypergraph
    vertices: Positions
    edges: Positions
    pins: Positions

    @staticmethod
    def all_of(whole: Hypergraph) -> "Part":
        return Part(whole, whole, *map(np.arange, (whole.n, whole.m, len(whole.pins))))

    @staticmethod
    def around(whole: Hypergraph, working: Positions) -> "Part":
        """These vertices, and the edges that have one of them in the tail."""
        edges = incidence(whole).edges_from(working)
        pins = spans(whole.starts, edges)
        vertices = np.union1d(whole.pins[pins], working)
        return Part(whole, whole.part(edges, vertices), vertices, edges, pins)

    @cached_property
    def boundary(self) -> Mask:
        """Whether each vertex is in the tail of an edge that was left out."""
        graph = self.graph
        here = np.bincount(graph.pins[graph.arcs()[0]], minlength=graph.n)
        return here < incidence(self.whole).counts[self.vertices]


def ball(graph: Hypergraph, frontier: Positions, risen: Positions, room: int) -> Positions:
    """Vertices beyond the frontier, with at most ``room`` pins. Taking them early saves rounds."""
    index, seen = incidence(graph), set(risen.tolist())
    counts, layers = index.counts, [frontier]
    while len(frontier):
        near, ties = np.unique(index.reached_from(frontier), return_counts=True)
        fresh = np.array([v not in seen for v in near.tolist()], dtype=bool)
        fresh &= (counts[near] > 0) & (counts[near] <= room)
        # Those with the greatest share of their edges at the frontier fill up first.
        near = near[fresh][np.argsort(-ties[fresh] / counts[near[fresh]], kind="stable")]
        frontier = near[np.cumsum(counts[near]) <= room]
        room -= int(counts[frontier].sum())
        seen.update(frontier.tolist())
        layers.append(frontier)
    return np.concatenate(layers)
