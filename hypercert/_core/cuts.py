"""A least cut as a problem with the linear cost."""

from collections.abc import Sequence

import numpy as np

import certify
from certify import Bound, Hypergraph, InputError, Vector
from certify.internal import Mask, brief

from .._io import Reading


def cut_problem(
    graph: Hypergraph, source: Sequence[int], sink: Sequence[int], demand: Vector | None = None
) -> certify.Problem:
    """P is cut(S) − s(S) at the x that is 1 on S, and no x between 0 and 1 beats the best set."""
    floor, ceiling = np.zeros(graph.n, dtype=int), np.ones(graph.n, dtype=int)
    floor[list(source)], ceiling[list(sink)] = 1, 0
    for v in np.flatnonzero(floor > ceiling).tolist():
        raise InputError(f"the vertex {brief(graph.names[v])} is both a source and a sink")
    everywhere = np.ones(graph.n, dtype=bool)
    return certify.Problem(
        graph,
        np.zeros(graph.n, dtype=int) if demand is None else demand,
        at_least=Bound(everywhere, floor),
        at_most=Bound(everywhere, ceiling),
        cost="linear",
    )


def uncuttable(reading: Reading, demand: Vector | None) -> tuple[Hypergraph, Mask]:
    """The hypergraph, and its edges of infinite capacity, made to outweigh the demand as well."""
    graph = reading.graph
    if reading.infinity is None:
        return graph, np.zeros(graph.m, dtype=bool)
    tops, over = graph.weights.numerators, graph.weights.denominator
    infinite = tops == reading.infinity * over
    if demand is not None and demand.bits:
        more = abs(demand.numerators).sum() // demand.denominator + 1
        graph = graph.with_weights(Vector(np.where(infinite, tops + more * over, tops), over))
    return graph, infinite
