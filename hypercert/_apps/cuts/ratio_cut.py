"""The localized ratio cut: the best set near a reference set R.

A set T has the ratio cut(T) / overlap(T), where overlap(T) = vol(T ∩ R) − ε · vol(T ∖ R). The ratio
α of a set is least exactly when cut(T) − α · overlap(T) ≥ 0 for every T: one least cut.

That is proved on any part of the hypergraph that holds R. To leave out an edge only lowers a cut,
and a vertex that is left out could only lower the overlap.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Literal, TypeAlias

import numpy as np
from gmpy2 import mpq

import certify
from certify import InputError, Vector
from certify.internal import Mask, Number, Positions, SplitRule, cut_value, in_words

from ..._core import Solution, cut_problem
from ..._io import Edges, EdgeWeights
from ..._proofs import Refuted, Report, Vertex
from ..._show import ProgressOption, Scene, counting
from ..common import (
    Application,
    Part,
    ProofOption,
    Prover,
    Vertices,
    View,
    ball,
    exact_text,
    hypergraph_of,
    incidence,
    positions_of,
    require_distinct,
)
from .results import EXACT, BestSet, exactly, sides_scene

Epsilon: TypeAlias = Literal["inf"] | mpq
Choice: TypeAlias = tuple[tuple[Vertex, ...], tuple[Vertex, ...]]  # the set, and the working set


@dataclass(frozen=True, eq=False)
class Improved(BestSet):
    """A set S with the least cut(S) / (vol(S ∩ R) − ε · vol(S ∖ R)). True only when certified.

    Attributes:
        hypergraph: the hypergraph that was asked about.
        status: ``certified``, if no set that holds the seeds has a lower ratio.
        value: the ratio of S, as an exact fraction.
        cut: cut(S).
        volume: vol(S), the sum of the degrees in S.
        reference_value: the ratio of R with the seeds, from which the search started.

    Examples:
        >>> edges = [[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6], [6, 7], [5, 7]]
        >>> found = hypercert.improve(edges, [1, 2, 3, 7])
        >>> found.vertices, found.value, found.reference_value, found.removed
        ((1, 2, 3), mpq(1,6), mpq(3,8), (7,))
    """

    cut: mpq = field(repr=False)
    volume: mpq = field(repr=False)
    reference_value: mpq = field(repr=False)
    _question: "ImproveQuestion" = field(repr=False)
    _part: Part = field(repr=False)

    @property
    def added(self) -> tuple[Hashable, ...]:
        """The names in S that are not in R."""
        return self._named(np.setdiff1d(self._members, self._question.reference))

    @property
    def removed(self) -> tuple[Hashable, ...]:
        """The names in R that are not in S."""
        return self._named(np.setdiff1d(self._question.reference, self._members))

    @property
    def conductance(self) -> mpq:
        """cut(S) / min(vol(S), the volume of the rest)."""
        total = mpq(incidence(self.hypergraph).volume, self.hypergraph.degrees.denominator)
        return self.cut / min(self.volume, total - self.volume)

    def _named(self, positions: Positions) -> tuple[Hashable, ...]:
        return tuple(self.hypergraph.names[v] for v in positions.tolist())

    def _marks(self) -> tuple[Positions, dict[str, np.ndarray]]:
        sets = {"in_cut": self._members, "in_reference": np.array(self._question.reference)}
        rows = np.union1d(*sets.values())
        return rows, {name: np.isin(rows, members) for name, members in sets.items()}

    def _findings(self, view: View) -> list[str]:
        touched, pins = len(self._part.pins), len(self.hypergraph.pins)
        return [
            *self._changes(view),
            f"solved    on {touched:,} of the {pins:,} pins, and proved for all",
        ]

    def _changes(self, view: View) -> list[str]:
        before = f"; it was {in_words(self.reference_value)}" * (self.value < self.reference_value)
        return [
            f"ratio     {exactly(self.value)}{before}",
            self._set_line(view),
            f"changed   {len(self.added):,} added, {len(self.removed):,} removed",
            f"cut       {in_words(self.cut)}, for a conductance of {in_words(self.conductance)}",
        ]

    def _notes(self) -> list[str]:
        question, degrees = self._question, self.hypergraph.degrees.numerators
        kept = degrees[np.intersect1d(self._members, question.reference)].sum()
        if self.value == 0:
            return [
                "no edge leaves this set; to look inside it, give a larger --epsilon, or --seeds"
            ]
        if 4 * kept < degrees[list(question.reference)].sum():
            return ["under a quarter of the reference set is left; --seeds keeps vertices in"]
        return []

    def _facts(self, view: View) -> dict[str, object]:
        measures = {
            name: str(getattr(self, name)) for name in ("volume", "conductance", "reference_value")
        }
        return super()._facts(view) | {"weight": str(self.cut), **measures}

    def _scene(self) -> Scene:
        """Only the part that was solved."""
        part = self._part
        seeds = np.searchsorted(part.vertices, self._question.seeds).tolist()
        scene = sides_scene(
            part.graph, np.isin(part.vertices, self._members), "Improved set", seeds
        )
        return replace(scene, names=self._named(part.vertices))


@dataclass(frozen=True, eq=False)
class ImproveQuestion(Application[Improved]):
    command = "improve"

    reference: tuple[Vertex, ...]
    epsilon: Epsilon
    seeds: tuple[Vertex, ...] = ()

    def __post_init__(self) -> None:
        require_distinct(self.reference, "reference")
        require_distinct(self.seeds, "seeds")
        within = self.graph.degrees.numerators[list(self.reference)].sum()
        beyond = incidence(self.graph).volume - within
        if not within or not beyond:
            raise InputError("the reference set must hold some of the vertices in edges, not all")
        if self.epsilon != "inf" and self.epsilon < (least := mpq(within, beyond)):
            raise InputError(
                f"epsilon: must be at least {in_words(least)}, the volume of the reference set "
                "over that of the rest; below that, the whole hypergraph has the ratio 0"
            )
        if self._overlap(self._start) <= 0:
            raise InputError(
                "seeds: with those outside the reference set, no set has a positive denominator; "
                "add them to it, or lower epsilon"
            )

    @cached_property
    def _start(self) -> Positions:
        return np.array(sorted({*self.reference, *self.seeds}), dtype=np.int64)

    def words(self) -> str:
        graph, view = self.graph, self.view
        epsilon = self.epsilon if self.epsilon == "inf" else exact_text(self.epsilon)
        held = f", among the sets that hold {view.listed(graph, self.seeds)}" * bool(self.seeds)
        near = view.listed(graph, self.reference)
        return f"the least ratio cut with epsilon {epsilon}, near {near}{held}"

    def _overlap(self, members: Positions) -> mpq:
        """vol(T ∩ R) − ε · vol(T ∖ R). Where ε = ∞ rules T out, it is 0."""
        degrees, known = self.graph.degrees, np.isin(members, self.reference)
        within, beyond = (degrees.numerators[members[side]].sum() for side in (known, ~known))
        if self.epsilon == "inf":
            return mpq(within if known.all() else 0, degrees.denominator)
        return (within - self.epsilon * beyond) / degrees.denominator

    def _cut(self, members: Positions) -> mpq:
        part = Part.around(self.graph, members)
        return cut_value(part.graph, np.isin(part.vertices, members))

    def _ratio(self, members: Positions) -> mpq:
        if (overlap := self._overlap(members)) <= 0 or not np.isin(self.seeds, members).all():
            raise Refuted("the set must hold the seeds, and have a positive denominator")
        return self._cut(members) / overlap

    def _pose(self, ratio: mpq, working: Iterable[int]) -> tuple[Part, certify.Problem]:
        """The least cut(T) − ratio · overlap(T), on the edges from R and the working set."""
        part = Part.around(self.graph, np.array([*self._start, *working], dtype=np.int64))
        known: Mask = np.isin(part.vertices, self.reference)
        degrees, confined = self.graph.degrees, self.epsilon == "inf"
        rates = Vector([0 if self.epsilon == "inf" else -ratio * self.epsilon, ratio])
        gains = rates.numerators[known.astype(int)] * degrees.numerators[part.vertices]
        source = np.searchsorted(part.vertices, self.seeds).tolist()
        sink = np.flatnonzero(~known & confined).tolist()
        demand = Vector(gains, rates.denominator * degrees.denominator)
        return part, cut_problem(part.graph, source, sink, demand)

    def _search(self) -> tuple[Choice, Solution]:
        """Dinkelbach's method, on a part that grows wherever its best set reaches its boundary."""
        best = working = self._start
        ratio = self._ratio(best)
        with counting("rounds", None) as advance:
            while True:
                part, problem = self._pose(ratio, working)
                solution = EXACT.solve(problem)
                advance()
                if not solution.verdict or mpq(solution.verdict.lower) >= 0:
                    return (tuple(best.tolist()), tuple(working.tolist())), solution
                inside = solution.certificate.x.numerators > 0
                found, spilled = part.vertices[inside], part.vertices[inside & part.boundary]
                if (better := self._ratio(found)) < ratio:
                    best, ratio = found, better
                working = np.union1d(working, found)
                room = int(incidence(self.graph).counts[working].sum())
                working = np.union1d(working, ball(self.graph, spilled, working, room // 2))

    def answer(self, prover: Prover) -> Improved:
        @cache
        def posed(choice: Choice) -> tuple[Positions, mpq, Part, certify.Problem]:
            members = np.unique(np.array(choice[0], dtype=np.int64))
            ratio = self._ratio(members)
            return members, ratio, *self._pose(ratio, choice[1])

        choice, solution = prover.search(Choice, self._search, lambda c: posed(c)[-1], EXACT)
        members, ratio, part, _ = posed(choice)
        status = "certified" if mpq(solution.verdict.lower) >= 0 else "loose"
        degrees = self.graph.degrees
        volume = mpq(degrees.numerators[members].sum(), degrees.denominator)
        measures = self._cut(members), volume, self._ratio(self._start)
        return Improved(self.graph, status, ratio, members, *measures, self, part)

    def report(self, answer: Improved) -> Report:
        return answer._report(self.view)


def as_epsilon(epsilon: Number) -> Epsilon:
    return (
        "inf" if str(epsilon).lower() in ("inf", "infinity") else certify.exact(epsilon, "epsilon")
    )


def improve(
    edges: Edges,
    reference: Vertices,
    epsilon: Number = 1,
    seeds: Vertices = (),
    split: SplitRule | None = None,
    weights: EdgeWeights | None = None,
    *,
    vertices: Iterable[Hashable] | None = None,
    proof: ProofOption = None,
    progress: ProgressOption = None,
) -> Improved:
    """Improve a rough set R: the least cut(S) / (vol(S ∩ R) − ε · vol(S ∖ R)), exactly.

    vol sums the degrees. The time follows the volume of R, and not the size of the hypergraph.
    The first call on a ``Hypergraph`` indexes it. To gain from that, pass the same one again.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        reference: the vertices of R.
        epsilon: ε, the penalty for leaving R. With less, S may reach further; ``math.inf`` keeps
            it inside R. It must be at least the volume of R over that of the rest.
        seeds: vertices that S must hold.
        split: as in ``Problem``.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        proof: a file to write the proof to, for ``verify``.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        A set with the least ratio, among those with a positive denominator that hold the seeds.

    Raises:
        InputError: for an unknown vertex, too small an ε, seeds that leave no such set, or edges
            that ``Problem`` refuses.

    Examples:
        >>> edges = [[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6], [6, 7], [5, 7]]
        >>> hypercert.improve(edges, [1, 2, 3, 7])
        <Improved certified: 1/6 (about 0.166667), by a set of 3>
    """
    graph = hypergraph_of(edges, weights, vertices, split, linear=True)
    chosen = positions_of(graph, reference, "reference"), as_epsilon(epsilon)
    return ImproveQuestion(graph, *chosen, positions_of(graph, seeds, "seeds")).ask(proof, progress)
