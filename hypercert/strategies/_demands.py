"""Drawing a demand that can be met, as a sum of single flows that each have somewhere to go."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

from certify import Counted, Hypergraph

from ._numbers import Amounts
from ._vertices import VertexTerms

_SHARES = st.sampled_from([Fraction(halves, 2) for halves in (0, 0, 2, 1)])  # of an edge's capacity


@dataclass(frozen=True)
class Source:
    """A vertex, the sinks that it can send to, and the signs that its demand may have alone."""

    vertex: int
    sinks: list[int]
    signs: list[int]


def find_sources(
    graph: Hypergraph, terms: VertexTerms, regularized: bool, unbounded: bool
) -> list[Source]:
    """Flow runs from a tail to a head, and ends at a mass or at a bound that it presses on.

    With ``unbounded`` neither direction counts, so only a whole free component stays balanced.
    """
    massive = {*terms.mass, *(graph.pins.tolist() if regularized else ())}
    drains, springs = massive | {*terms.at_most}, massive | {*terms.at_least}
    if unbounded:
        drains = springs = drains | springs
        reaches = graph.components[:, None] == graph.components
    else:
        reaches = _reaches(graph)
    sources = []
    for u in range(graph.n):
        sinks = [v for v in np.flatnonzero(reaches[u]).tolist() if v != u]
        signs = [1] * bool(reaches[u, list(drains)].any())
        signs += [-1] * bool(reaches[list(springs), u].any())
        if sinks or signs:
            sources.append(Source(u, sinks, signs))
    return sources


def _reaches(graph: Hypergraph) -> np.ndarray:
    """Whether there is a path from each vertex to each other."""
    reaches = np.eye(graph.n, dtype=bool)
    for tail, head in map(graph.sides, range(graph.m)):
        upstream = reaches[:, list(tail)].any(axis=1)
        reaches[upstream] |= reaches[list(head)].any(axis=0)
    return reaches


def draw_demand(
    draw: st.DrawFn, n: int, sources: list[Source], styles: st.SearchStrategy[Amounts]
) -> list[Fraction]:
    demand, places = [Fraction(0)] * n, st.integers(0, len(sources) - 1)
    flows = st.tuples(places, places, draw(styles), st.booleans())
    for i, j, amount, alone in draw(st.lists(flows, min_size=1, max_size=n)):
        source = sources[i]
        if source.signs and (alone or not source.sinks):
            demand[source.vertex] += amount * source.signs[j % len(source.signs)]
        else:
            demand[source.vertex] += amount
            demand[source.sinks[j % len(source.sinks)]] -= amount
    return demand


def draw_carried_demand(
    draw: st.DrawFn,
    graph: Hypergraph,
    terms: VertexTerms,
    regularized: bool,
    unit: Fraction,
    styles: st.SearchStrategy[Amounts],
) -> list[Fraction]:
    """For the linear cost: flows within the capacities, and more where a mass or bound takes it."""
    demand, amounts = [Fraction(0)] * graph.n, draw(styles)
    for e, edge in enumerate(graph.edges):
        tail, head = (draw(st.sampled_from(sorted(side))) for side in graph.sides(e))
        capacity = graph.weights[e] * min(edge.split if isinstance(edge, Counted) else [1])
        flow = Fraction(int(capacity.numerator), int(capacity.denominator)) * draw(_SHARES)
        demand[tail] += flow
        demand[head] -= flow
    massive = {*terms.mass, *(graph.pins.tolist() if regularized else ())}
    for v in range(graph.n):
        signs = [1] * (v in massive or v in terms.at_most)
        signs += [-1] * (v in massive or v in terms.at_least)
        if signs:
            demand[v] += draw(st.sampled_from([*signs, 0])) * unit * draw(amounts)
    return demand
