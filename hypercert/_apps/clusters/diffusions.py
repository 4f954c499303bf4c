"""The diffusion problem on a part of a hypergraph."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

import certify
from certify import Bound, Certificate, Hypergraph, PinVector, Vector
from certify.internal import Positions

from ..._io import scattered
from ..common import Part, taken


@dataclass(frozen=True, eq=False)
class Posed:
    """A problem whose first vertices are those of a part.

    Each of its vertices and edges has a key. The keys rise, and are the same in every part.
    """

    problem: certify.Problem
    vertex_keys: Positions
    edge_keys: Positions

    def extended(self, certificate: Certificate, whole: "Posed") -> Certificate:
        """The certificate, with zeros wherever this problem does not reach.

        Let x be 0 on the part's boundary. An edge that was left out has x = 0 on its tail and
        x ≥ 0 on its head, so R_e = 0 and P(x) is unchanged. A vertex that was left out has
        r_v = s_v ≤ 0 and the bound x_v ≥ 0, so φ_v = 0 and D(η) is unchanged. So the gap is that of
        the whole problem, and so is all that follows from it.
        """
        vertex = np.searchsorted(whole.vertex_keys, self.vertex_keys)
        edge, eta = np.searchsorted(whole.edge_keys, self.edge_keys), certificate.eta
        x = scattered(certificate.x, vertex.tolist(), whole.problem.n)
        return Certificate(x, PinVector(edge[eta.edge], vertex[eta.vertex], eta.value))


@dataclass(frozen=True, eq=False)
class Diffusion:
    """Minimize P over x ≥ 0, with masses and demands in proportion to the true degrees.

    A vertex has the mass ``mass``·d_v and the demand −``sink``·d_v, and a seed ``source``·d_v more.
    With ``delta``, each edge is replaced by the gadget of Liu et al.
    """

    seeds: Positions
    mass: mpq
    source: mpq
    sink: mpq
    delta: mpq | None = None

    def pose(self, part: Part) -> Posed:
        graph, vertex_keys, edge_keys = part.graph, part.vertices, part.edges
        if self.delta is not None:
            graph, vertex_keys, edge_keys = _with_gadgets(part, self.delta)
        degrees, padding = taken(part.whole.degrees, part.vertices), [0] * (graph.n - part.graph.n)
        rates = Vector([-self.sink, self.source - self.sink])
        demand = (
            rates.numerators[np.isin(part.vertices, self.seeds).astype(int)] * degrees.numerators
        )
        problem = certify.Problem(
            graph,
            Vector([*demand, *padding], rates.denominator * degrees.denominator),
            mass=Vector([*degrees.numerators, *padding], degrees.denominator / self.mass),
            at_least=Bound(np.ones(graph.n, dtype=bool), [0] * graph.n),
        )
        return Posed(problem, vertex_keys, edge_keys)


def _with_gadgets(part: Part, delta: mpq) -> tuple[Hypergraph, Positions, Positions]:
    """An edge of weight w becomes two vertices a and b with no mass, and directed two-pin edges:
    v → a from each pin of its tail and b → v to each of its head, of weight w; and a → b, of δw.
    """
    graph, whole = part.graph, part.whole
    # By edge and then by vertex: a problem file does not keep the order of a directed edge's pins.
    tail, head = (p[np.lexsort((graph.pins[p], graph.pin_edge[p]))] for p in graph.arcs())
    a = graph.n + 2 * np.arange(graph.m)
    sources = np.concatenate([graph.pins[tail], a[graph.pin_edge[head]] + 1, a])
    targets = np.concatenate([a[graph.pin_edge[tail]], graph.pins[head], a + 1])
    w, sides = graph.weights.numerators, np.append(graph.pin_edge[tail], graph.pin_edge[head])
    weights = np.append(w[sides] * delta.denominator, w * delta.numerator)
    expanded = Hypergraph.from_arcs(
        _gadget_names(graph) if graph is whole else graph.n + 2 * graph.m,
        sources,
        targets,
        Vector(weights, graph.weights.denominator * delta.denominator, place="delta"),
    )
    gadget_keys = whole.n + np.add.outer(2 * part.edges, [0, 1]).ravel()
    stride, pin_keys = len(whole.pins), np.empty_like(part.pins)
    pin_keys[np.lexsort((graph.pins, graph.pin_edge))] = part.pins
    edge_keys = np.concatenate([pin_keys[tail], stride + pin_keys[head], 2 * stride + part.edges])
    return expanded, np.append(part.vertices, gadget_keys), edge_keys


def _gadget_names(graph: Hypergraph) -> Sequence[Hashable]:
    prefix, texts = "edge ", list(map(str, graph.names))
    while any(text.startswith(prefix) for text in texts):
        prefix = "_" + prefix
    return [*graph.names, *(f"{prefix}{e} {end}" for e in range(graph.m) for end in ("in", "out"))]
