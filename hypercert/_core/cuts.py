"""A least cut as a problem with the linear cost."""

import math
from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

import certify
from certify import Bound, Hypergraph, InputError, Vector
from certify.internal import Mask, brief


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


def uncuttable(
    graph: Hypergraph, infinity: mpq | None, demand: Vector | None
) -> tuple[Hypergraph, Mask]:
    """The hypergraph, and its edges of infinite capacity, made to outweigh all else twice over.

    Then the gate's relative tolerance cannot let a set cut one.
    """
    if infinity is None:
        return graph, np.zeros(graph.m, dtype=bool)
    tops, over = graph.weights.numerators, graph.weights.denominator
    infinite = tops == infinity * over
    more = 0 if demand is None else abs(demand.numerators).sum() // demand.denominator + 1
    factor = 2 * max([1, *(math.ceil(max(g, default=1)) for g in graph.splits)])
    raised = np.where(infinite, int(factor) * (tops + int(more * over)), tops)
    return graph.with_weights(Vector(raised, over)), infinite
