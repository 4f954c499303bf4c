"""Where the error of an x sits: exactly by edge, and by a rule of thumb by vertex."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Vector
from certify.internal import Floats, Mask

from .centring import shifted_towards
from .findings import Findings

NOTABLE = 0.01  # A smaller share of the gap is not worth a look.


@dataclass(frozen=True)
class Blame:
    """Shares of the gap, as fractions of 1."""

    edges: Floats  # The edge terms of the gap. The terms at masses and bounds hold the rest.
    vertices: Floats  # Each vertex's own term, plus its part of its edges' terms.
    offsets: list[mpq]  # x − our x, less the median of each component that is free to shift.

    @property
    def spread(self) -> bool:
        """Whether no place stands out, so that a list of the worst would mislead."""
        return max(self.edges.max(initial=0), self.vertices.max()) < NOTABLE


def blame(verdict: Findings) -> Blame | None:
    """None if there is no gap to share out."""
    if not verdict.gap:
        return None
    graph = verdict.problem.hypergraph
    edge_terms, vertex_terms = verdict.edge_shares(), verdict.vertex_shares()
    edges = np.array([float(term / verdict.gap) for term in edge_terms])
    vertices = np.array([float(term / verdict.gap) for term in vertex_terms])
    if not graph.m:
        return Blame(edges, vertices, [])

    # An edge's term goes to the pins that matter to it, by how far each is from any x of ours.
    offsets = [] if verdict.reference is None else _offsets(verdict, verdict.reference)
    distance = _normalized(offsets)[graph.pins] if offsets else 0
    claim = np.where(_active_pins(verdict), distance**2 + 1e-200, 0)
    part = claim / np.add.reduceat(claim, graph.starts[:-1])[graph.pin_edge]
    vertices += np.bincount(graph.pins, part * edges[graph.pin_edge], graph.n)
    return Blame(edges, vertices, offsets)


def worst(shares: Floats, count: int) -> list[int]:
    """The positions of the largest shares, down to a thousandth of the gap or of the largest."""
    floor = min(1e-3, shares.max(initial=0) / 10)
    order = np.argsort(-shares, kind="stable")[:count]
    return [int(i) for i in order if shares[i] > max(floor, 1e-9)]


def holding_half(shares: Floats) -> int:
    """The fewest places that hold half of what all of them hold."""
    totals = np.cumsum(np.sort(shares)[::-1])
    return int(np.searchsorted(totals, totals[-1] / 2)) + 1


def _normalized(values: list[mpq]) -> Floats:
    largest = max(map(abs, values), default=0) or 1
    return np.array([float(value / largest) for value in values])


def _offsets(verdict: Findings, reference: Vector) -> list[mpq]:
    x = shifted_towards(verdict.problem, verdict.certificate.x, reference)
    return [theirs - ours for theirs, ours in zip(x, reference, strict=True)]


def _active_pins(verdict: Findings) -> Mask:
    """The pins that are highest in a tail or lowest in a head, are counted, or carry flow."""
    graph, certificate = verdict.problem.hypergraph, verdict.certificate
    first, eta = graph.starts[:-1], certificate.eta
    at_pins = certificate.x.numerators[graph.pins]
    active = graph.edge_split[graph.pin_edge] >= 0
    for side, heights in zip(graph.arcs(), (at_pins, -at_pins), strict=True):
        top = np.maximum.reduceat(heights[side], np.searchsorted(side, first))
        active[side] |= heights[side] == top[graph.pin_edge[side]]
    sizes, largest = abs(eta.value.numerators), np.zeros(graph.m, dtype=object)
    np.maximum.at(largest, eta.edge, sizes)
    carrying = (eta.edge * graph.n + eta.vertex)[sizes * 10**4 > largest[eta.edge]]
    return active | np.isin(graph.pin_edge * graph.n + graph.pins, carrying)
