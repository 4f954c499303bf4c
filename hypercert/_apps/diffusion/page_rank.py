"""Personalized PageRank: the p with (1 − α)(s − p) ∈ α L(D⁻¹p)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import cast

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, InputError, Vector, Verdict
from certify.internal import Mask, Number, SplitRule, brief, require_length

from ..._io import Edges, EdgeWeights, VertexValues, vertex_vector
from ..._proofs import Report
from ..._show import ProgressOption
from ..common import (
    Accuracy,
    Application,
    Intervals,
    ProofOption,
    Prover,
    SweepCut,
    Vertices,
    added,
    downstream,
    exact_text,
    few_sources,
    hypergraph_of,
    positions_of,
    sweep_cut,
)
from ..cuts import Epsilon, asked_epsilon, improved_sweep, improved_words
from .ranking import PageRank


@dataclass(frozen=True, eq=False)
class PageRankQuestion(Application[PageRank]):
    command = "pagerank"

    seeds: Vector  # in proportion to s
    alpha: mpq
    per_degree: bool
    max_volume: mpq
    accuracy: Accuracy
    epsilon: Epsilon | None = None

    def __post_init__(self) -> None:
        if not 0 < self.alpha < 1:
            raise InputError("alpha: the damping factor must lie strictly between 0 and 1")
        if not 0 < self.max_volume <= 1:
            raise InputError("max_volume: a share of the volume must be above 0 and at most 1")
        require_length(self.seeds, self.graph.n, "seeds", "vertices")
        for v in np.flatnonzero(self.seeds.numerators < 0).tolist():
            raise InputError(f"seeds: the share of vertex {brief(self.graph.names[v])} is negative")
        if not self.seeds.bits:
            raise InputError("seeds: at least one vertex needs a positive share")

    def words(self) -> str:
        shares, seeds = self.seeds.numerators, np.flatnonzero(self.seeds.numerators).tolist()
        if len(set(shares[seeds])) > 1:
            where = f"in the proportions {self.view.valued(self.graph, self.seeds)}"
        else:
            where = f"at {self.view.listed(self.graph, seeds)}"
        cap = f", swept up to {exact_text(self.max_volume)} of the volume" * (self.max_volume < 1)
        return (
            f"PageRank{' per degree' * self.per_degree} with alpha {exact_text(self.alpha)}, "
            f"restarting {where}{cap}; {self.accuracy.words()}{improved_words(self.epsilon)}"
        )

    def answer(self, prover: Prover) -> PageRank:
        graph, shares, alpha = self.graph, self.seeds.numerators, self.alpha
        total, stranded = shares.sum(), shares[graph.isolated].sum()
        restart = (1 - alpha) / (
            total - alpha * stranded
        )  # What restarts at v is this × its share.
        demand = Vector(np.where(graph.isolated, 0, shares), alpha / restart)
        solution = prover.solve(
            certify.Problem(graph, demand, lam=(1 - alpha) / alpha), self.accuracy
        )

        verdict = solution.verdict
        reached = downstream(graph, np.flatnonzero(demand.numerators))
        x, bars = _where_reached(verdict, reached)
        intervals = Intervals.of(x, bars)
        cut = _sweep(graph, intervals, reached, self.max_volume)
        if not self.per_degree:
            x, bars = _times_degrees(graph.degrees, x, bars)
            if stranded:
                x = added(x, Vector(np.where(graph.isolated, shares, 0), 1 / restart))
            intervals = Intervals.of(x, bars)
        solved = verdict.status, verdict.bregman_bound(), solution.history
        ranks, seeds = intervals.rank_bounds(), few_sources(shares)
        found = PageRank(graph, x, bars, *solved, *ranks, cut, self.per_degree, _seeds=seeds)
        vars(found)["_intervals"] = (
            intervals  # Its cache: the table needs them, sorted as they are.
        )
        return found._with(improved_sweep(graph, cut, self.epsilon, prover))

    def report(self, answer: PageRank) -> Report:
        return answer._report(self.view)


def pagerank(
    edges: Edges,
    seeds: Vertices | None = None,
    alpha: Number = "0.85",
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    split: SplitRule | None = None,
    per_degree: bool = False,
    max_volume: Number = 1,
    improve: bool = False,
    epsilon: Number | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    proof: ProofOption = None,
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
        split: as in ``Problem``.
        per_degree: give and rank p_v / d_v, so that a vertex gains nothing by being in many
            edges. A vertex in no edge gets 0.
        max_volume: the share of the total volume at which the sweep stops.
        improve: hand the sweep's set to ``improve``, whose answer is then ``improved``.
        epsilon: as in ``improve``.
        rtol: the relative gap; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
        proof: a file to write the proof to, for ``verify``.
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
    graph, accuracy = hypergraph_of(edges, weights, vertices, split), Accuracy.of(rtol, atol, exact)
    damping, most_volume = certify.exact(alpha, "alpha"), certify.exact(max_volume, "max_volume")
    shares = _shares(graph, seeds)
    question = PageRankQuestion(
        graph,
        shares,
        damping,
        bool(per_degree),
        most_volume,
        accuracy,
        asked_epsilon(improve, epsilon),
    )
    return question.ask(proof, progress)


def _shares(graph: Hypergraph, seeds: Vertices | None) -> Vector:
    if isinstance(seeds, Vector) or hasattr(seeds, "items"):
        return vertex_vector(graph, cast(VertexValues, seeds), "seeds", True)
    shares = np.full(graph.n, int(seeds is None))
    shares[list(positions_of(graph, seeds, "seeds"))] = 1
    return Vector(shares)


def _where_reached(verdict: Verdict, reached: Mask) -> tuple[Vector, list[mpq]]:
    """D⁻¹p and its bars. The true value is positive where a walk can get to, and elsewhere 0.

    So raising a value to 0 keeps its bar. That holds for counted edges too, since g > 0: cutting x
    off at 0 widens no spread, and raising the zeros of an edge that has a higher pin narrows it.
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
