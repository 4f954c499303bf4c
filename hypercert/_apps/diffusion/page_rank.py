"""Personalized PageRank: the p with (1 − α)(s − p) ∈ α L(D⁻¹p)."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import cast

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, InputError, Vector
from certify.internal import Number, brief

from ..._io import Edges, EdgeWeights, VertexValues, as_hypergraph, vertex_vector
from ..common import Accuracy, Estimate, SweepCut, Vertices, positions_of, sweep_cut


@dataclass(frozen=True, eq=False)
class PageRank(Estimate):
    """``x`` is the PageRank vector p, and ``cut`` the sweep cut of p_v / d_v, if there is one.

    A vertex's true rank, 1 + the number of vertices with a greater p, is proved to lie between
    ``best_ranks[v]`` and ``worst_ranks[v]``.
    """

    best_ranks: np.ndarray = field(repr=False)
    worst_ranks: np.ndarray = field(repr=False)
    cut: SweepCut | None = field(repr=False)

    @property
    def proved_top(self) -> int:
        """How many vertices, from the top down, have a proved rank."""
        unproved = self.best_ranks[self.best_ranks != self.worst_ranks]
        return int(unproved.min()) - 1 if len(unproved) else len(self.best_ranks)


def pagerank(
    edges: Edges,
    seeds: Vertices | None = None,
    alpha: Number = "0.85",
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    max_volume: Number = 1,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
) -> PageRank:
    """PageRank with error bars, the ranks that they prove, and a sweep cut.

    ``alpha`` is the damping factor, as in NetworkX: the walk goes on with probability α, and
    otherwise restarts at s. ``seeds`` gives s: a list of vertices for equal shares, a mapping
    from vertices to shares, or None for all vertices. A walk at a vertex in no edge restarts.
    The sweep stops at the share ``max_volume`` of the total volume. rtol defaults to 1e-18.

    >>> list(pagerank([["a", "b", "c"]], ["a"], alpha="1/2", exact=True).exact_x)
    [mpq(3,5), mpq(1,5), mpq(1,5)]
    """
    graph, accuracy = as_hypergraph(edges, weights, vertices), Accuracy.of(rtol, atol, exact)
    damping, most_volume = certify.exact(alpha, "alpha"), certify.exact(max_volume, "max_volume")
    if not 0 < damping < 1:
        raise InputError("alpha: the damping factor must lie strictly between 0 and 1")
    if not 0 < most_volume <= 1:
        raise InputError("max_volume: a share of the volume must be above 0 and at most 1")
    shares = _shares(graph, seeds)
    total, stranded = shares.sum(), shares[graph.isolated].sum()
    restart = (1 - damping) / (total - damping * stranded)  # what restarts at v is this × its share
    demand = Vector(np.where(graph.isolated, 0, shares), damping / restart)
    solution = accuracy.solve(certify.Problem(graph, demand, lam=(1 - damping) / damping))

    # Components are independent, so one without a seed is exactly 0. And the true x is never
    # negative, so raising a value to 0 keeps its bar.
    reached = np.isin(graph.components, graph.components[demand.numerators != 0])
    found = solution.certificate.x
    x = list(Vector(np.where(reached, np.maximum(found.numerators, 0), 0), found.denominator))
    bars = [bar * int(r) for bar, r in zip(solution.verdict.error_bars(), reached, strict=True)]
    degrees = list(graph.degrees)
    p = [d * xv if d else restart * share for d, xv, share in zip(degrees, x, shares, strict=True)]
    p_bars = [d * bar for d, bar in zip(degrees, bars, strict=True)]
    verdict, cut = solution.verdict, sweep_cut(graph, x, bars, reached, most_volume)
    best, worst = rank_bounds(p, p_bars)
    return PageRank(
        graph, Vector(p), p_bars, verdict.status, verdict.gap, solution.history, best, worst, cut
    )


def _shares(graph: Hypergraph, seeds: Vertices | None) -> np.ndarray:
    """Integers in proportion to s."""
    if isinstance(seeds, Vector) or hasattr(seeds, "items"):
        shares = vertex_vector(graph, cast(VertexValues, seeds), "seeds", True).numerators
    else:
        shares = np.full(graph.n, int(seeds is None), dtype=object)
        named = positions_of(graph, seeds, "seeds")
        shares[named] = 1
    for v in np.flatnonzero(shares < 0).tolist():
        raise InputError(f"seeds: the share of vertex {brief(graph.names[v])} is negative")
    if not shares.any():
        raise InputError("seeds: at least one vertex needs a positive share")
    return shares


def rank_bounds(values: Sequence[mpq], bars: Sequence[mpq]) -> tuple[np.ndarray, np.ndarray]:
    """For each value, 1 + how many others are surely greater, and 1 + how many may be."""
    lows = [value - bar for value, bar in zip(values, bars, strict=True)]
    highs = [value + bar for value, bar in zip(values, bars, strict=True)]
    sorted_lows, sorted_highs, n = sorted(lows), sorted(highs), len(lows)
    best = [1 + n - bisect_right(sorted_lows, high) for high in highs]
    worst = [
        1 + n - bisect_right(sorted_highs, low) - (high > low)
        for low, high in zip(lows, highs, strict=True)
    ]
    return np.array(best, dtype=int), np.array(worst, dtype=int)
