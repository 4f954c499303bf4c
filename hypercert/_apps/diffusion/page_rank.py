"""Personalized PageRank: the p with (1 − α)(s − p) ∈ α L(D⁻¹p)."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, InputError, Vector, Verdict
from certify.internal import Integers, Mask, Number, Positions, brief

from ..._io import Edges, EdgeWeights, VertexValues, as_hypergraph, vertex_vector
from ..._show import ProgressOption, Scene, working
from ..common import (
    Accuracy,
    Estimate,
    Intervals,
    SweepCut,
    Vertices,
    View,
    added,
    cut_line,
    downstream,
    few_sources,
    in_components_of,
    only_edges,
    positions_of,
    sweep_cut,
)

_MOST = mpq(2, 3)  # of a component. A cut near its middle may well be the one that was sought.


@dataclass(frozen=True, eq=False)
class PageRank(Estimate):
    """``x`` is the PageRank vector p, or p_v / d_v if ``per_degree``.

    Attributes:
        best_ranks: by vertex, the best that its true rank can be. A rank is 1 + the number of
            vertices with a greater value.
        worst_ranks: the worst that it can be.
        cut: the sweep cut of p_v / d_v, or None if no prefix qualifies.
        per_degree: whether the values are divided by the degrees.

    Examples:
        >>> found = hypercert.pagerank([["a", "b", "c"]], ["a"])
        >>> found.best_ranks.tolist(), found.worst_ranks.tolist()
        ([1, 2, 2], [1, 3, 3])
    """

    best_ranks: Positions = field(repr=False)
    worst_ranks: Positions = field(repr=False)
    cut: SweepCut | None = field(repr=False)
    per_degree: bool = False

    @property
    def proved_top(self) -> int:
        """How many vertices, from the top down, have a proved rank."""
        unproved = self.best_ranks[self.best_ranks != self.worst_ranks]
        return int(unproved.min()) - 1 if len(unproved) else len(self.best_ranks)

    @property
    def proved_groups(self) -> int:
        """Into how many groups the vertices fall, of which each is proved above the next."""
        return int(self._intervals.apart.sum())

    def _proved_ranks(self) -> int:
        return int((self.best_ranks == self.worst_ranks).sum())

    def _in_cut(self) -> Mask:
        inside = set(self.cut.vertices if self.cut else ())
        return np.array([name in inside for name in self.names], dtype=bool)

    def _findings(self, view: View) -> list[str]:
        no_cut = "sweep     no cut: no prefix has a volume below the total and within --max-volume"
        return [
            *super()._findings(view),
            f"ranks     {self._proved_ranks()} of {len(self.names)} proved, "
            f"the top {self.proved_top} among them",
            f"groups    {self.proved_groups} in a proved order; within a group, values may tie",
            cut_line(self.cut) if self.cut else no_cut,
        ]

    def _notes(self) -> list[str]:
        if self.cut is None:
            return super()._notes()
        graph, degrees = self.hypergraph, self.hypergraph.degrees
        around = in_components_of(graph, np.flatnonzero(self._in_cut()))
        share = self.cut.volume / mpq(degrees.numerators[around].sum(), degrees.denominator)
        if share <= _MOST:
            return super()._notes()
        return [
            *super()._notes(),
            f"the sweep took most of a component ({int(100 * share)}% of its volume); "
            "for the cluster round the seeds, use `hypercert cluster`",
        ]

    def _columns(self) -> dict[str, Sequence[object] | np.ndarray]:
        ranks = {"best_rank": self.best_ranks, "worst_rank": self.worst_ranks}
        return {**super()._columns(), **ranks, "in_cut": self._in_cut()}

    def _scene(self, title: str = "PageRank") -> Scene:
        scene = super()._scene(title + " per degree" * self.per_degree)
        if self.cut is None:
            return scene
        return replace(scene, conductances=self.cut.profile, cut_size=len(self.cut.vertices))


def pagerank(
    edges: Edges,
    seeds: Vertices | None = None,
    alpha: Number = "0.85",
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    per_degree: bool = False,
    max_volume: Number = 1,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    progress: ProgressOption = None,
) -> PageRank:
    """Rank the vertices by personalized PageRank, with the ranks that the error bars prove.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        seeds: where the walk restarts: a list of vertices for equal shares, a mapping from
            vertices to shares, or None for all vertices. A walk at a vertex in no edge restarts.
        alpha: the damping factor, as in NetworkX: the chance that the walk goes on.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        per_degree: give and rank p_v / d_v, so that a vertex gains nothing by being in many
            edges. A vertex in no edge gets 0.
        max_volume: the share of the total volume at which the sweep stops.
        rtol: the relative gap; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        The values with their bars, bounds on each rank, and the sweep cut.

    Raises:
        InputError: for an unknown seed, a negative share, an alpha outside (0, 1), or edges that
            ``Problem`` refuses.

    Examples:
        >>> list(hypercert.pagerank([["a", "b", "c"]], ["a"], alpha="1/2", exact=True).exact_x)
        [mpq(3,5), mpq(1,5), mpq(1,5)]
    """
    graph = as_hypergraph(only_edges(edges), weights, vertices)
    accuracy = Accuracy.of(rtol, atol, exact)
    damping, most_volume = certify.exact(alpha, "alpha"), certify.exact(max_volume, "max_volume")
    if not 0 < damping < 1:
        raise InputError("alpha: the damping factor must lie strictly between 0 and 1")
    if not 0 < most_volume <= 1:
        raise InputError("max_volume: a share of the volume must be above 0 and at most 1")
    shares = _shares(graph, seeds)
    total, stranded = shares.sum(), shares[graph.isolated].sum()
    restart = (1 - damping) / (total - damping * stranded)  # what restarts at v is this × its share
    demand = Vector(np.where(graph.isolated, 0, shares), damping / restart)
    with working("pagerank", progress):
        solution = accuracy.solve(certify.Problem(graph, demand, lam=(1 - damping) / damping))

    verdict = solution.verdict
    reached = downstream(graph, np.flatnonzero(demand.numerators))
    x, bars = _where_reached(verdict, reached)
    intervals = Intervals.of(x, bars)
    cut = _sweep(graph, intervals, reached, most_volume)
    if not per_degree:
        x, bars = _times_degrees(graph.degrees, x, bars)
        if stranded:
            x = added(x, Vector(np.where(graph.isolated, shares, 0), 1 / restart))
        intervals = Intervals.of(x, bars)
    solved = verdict.status, verdict.bregman_bound(), solution.history
    return PageRank(
        graph,
        x,
        bars,
        *solved,
        *intervals.rank_bounds(),
        cut,
        per_degree,
        _seeds=few_sources(shares),
    )


def _shares(graph: Hypergraph, seeds: Vertices | None) -> Integers:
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


def _where_reached(verdict: Verdict, reached: Mask) -> tuple[Vector, list[mpq]]:
    """D⁻¹p and its bars. The true value is positive where a walk can get to, and elsewhere 0.

    So raising a value to 0 keeps its bar.
    """
    x, zero = verdict.certificate.x, mpq(0)
    pairs = zip(verdict.error_bars(), reached.tolist(), strict=True)
    bars = [bar if is_reached and bar else zero for bar, is_reached in pairs]
    return Vector(np.where(reached, np.maximum(x.numerators, 0), 0), x.denominator), bars


def _times_degrees(degrees: Vector, x: Vector, bars: list[mpq]) -> tuple[Vector, list[mpq]]:
    """Dx and its bars. A bar that is not 0 depends only on the degree."""
    tops = degrees.numerators.tolist()
    by_degree = {top: bar for top, bar in zip(tops, bars, strict=True) if bar}
    products = {top: bar * top / degrees.denominator for top, bar in by_degree.items()}
    p = Vector(degrees.numerators * x.numerators, degrees.denominator * x.denominator)
    return p, [bar and products[top] for top, bar in zip(tops, bars, strict=True)]


def _sweep(graph: Hypergraph, x: Intervals, reached: Mask, max_volume: mpq) -> SweepCut | None:
    candidates = np.flatnonzero(reached)
    among = x.at(candidates)
    order, degrees = candidates[among.order], graph.degrees.numerators
    names = [graph.names[v] for v in order.tolist()]
    return sweep_cut(graph, order, among.apart, names, degrees[order], degrees.sum(), max_volume)
