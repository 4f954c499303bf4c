"""The problem as users state it: by name, from the objects that they have."""

from collections.abc import Hashable, Iterable

import gmpy2
import numpy as np
from gmpy2 import mpz

import certify
from certify import Hypergraph, MalformedError, Vector, exact
from certify.internal import Number, require_room, sums

from .._io import Edges, EdgeWeights, VertexValues, hypergraph_with_values, scattered


class Problem(certify.Problem):
    """Minimize P(x) = ½ Σ w_e R_e(x)² + (λ/2) Σ d_v x_v² − ⟨s, x⟩.

    Args:
        edges: a list or dict of edges with any hashable pins; a ``Hypergraph``; an XGI or
            HyperNetX hypergraph; a NetworkX graph; a SciPy incidence matrix with a row for each
            edge; or a pandas frame with the columns edge, vertex and optionally weight.
        demand: a dict or Series by name, in which a vertex left out has 0; or a list, with which
            integer pins are positions in that list.
        weights: a list in the order of the edges, or a dict by edge.
        lam: λ ≥ 0.
        balance: subtract the mean of the demand on each component, exactly.
        vertices: all the names, in the order of a list demand and of the results.

    Raises:
        MalformedError: for an empty edge, a repeated pin, a weight ≤ 0, an unknown name, or a
            list demand for vertices that have no known order.
        InfeasibleError: if P has no minimum.

    >>> Problem([["a", "b", "c"]], {"a": 1, "c": -1}).names
    ('a', 'b', 'c')
    """

    def __init__(
        self,
        edges: Edges,
        demand: VertexValues,
        weights: EdgeWeights | None = None,
        lam: Number = 0,
        *,
        balance: bool = False,
        vertices: Iterable[Hashable] | None = None,
    ) -> None:
        graph, vector = hypergraph_with_values(edges, demand, "demand", weights, vertices)
        if balance and exact(lam, "lambda") > 0:
            raise MalformedError("--balance does not apply with lambda > 0, where any sum will do")
        super().__init__(graph, balanced(graph, vector) if balance else vector, lam=lam)


def balanced(graph: Hypergraph, demand: Vector) -> Vector:
    """The demand less its mean on each component."""
    component = graph.components
    totals, sizes = sums(component, demand.numerators, graph.n), np.bincount(component)
    off = np.flatnonzero(totals)
    common = int(gmpy2.lcm(mpz(1), *set(sizes[off].tolist())))
    require_room(graph.n, "demand", demand.bits + common.bit_length())
    totals[off] *= common // sizes[off].astype(object)
    return Vector(demand.numerators * common - totals[component], demand.denominator * common)


def pair_demand(graph: Hypergraph, u: int, v: int) -> Vector:
    if u == v:
        raise MalformedError("--pair needs two different vertices")
    return scattered(Vector([1, -1]), [u, v], graph.n)
