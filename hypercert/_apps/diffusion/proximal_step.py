"""The resolvent J_λ(y), which minimizes ½ Σ w_e R_e(x)² + (λ/2) ‖x − y‖²_D (paper, §6.2)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypeVar, cast, get_args

import numpy as np
from gmpy2 import mpq

import certify
from certify import InputError, Vector
from certify.internal import Integers, Number, SplitRule, brief, require_length, sums

from ..._core import Solution, error_bars, with_split
from ..._io import Edges, EdgeWeights, VertexValues, hypergraph_with_values
from ..._proofs import Report, Vertex
from ..._show import ProgressOption
from ..common import (
    Accuracy,
    Application,
    Diffused,
    ProofOption,
    Prover,
    Region,
    Vertices,
    added,
    at_zero,
    exact_text,
    few_sources,
    only_edges,
    positions_of,
    positive,
    require_distinct,
)
from .reports import diffused_report

Answer = TypeVar("Answer")
Cost: TypeAlias = Literal["quadratic", "linear"]


@dataclass(frozen=True, eq=False)
class Smoothing(Application[Answer]):
    """A question that starts from the values y."""

    y: Vector
    ground: tuple[Vertex, ...]
    cost: Cost
    accuracy: Accuracy

    def __post_init__(self) -> None:
        require_length(self.y, self.graph.n, "y", "vertices")
        require_distinct(self.ground, "ground")
        if self.cost not in get_args(Cost):
            raise InputError(f"cost: expected quadratic or linear, not {brief(self.cost)}")

    def _setting(self) -> str:
        held = f", with {self.view.listed(self.graph, self.ground)} held at 0" * bool(self.ground)
        y = self.view.valued(self.graph, self.y)
        return f"the values {y}{held}, under the {self.cost} cost; {self.accuracy.words()}"


@dataclass(frozen=True, eq=False)
class ResolventQuestion(Smoothing[Diffused]):
    command = "resolvent"

    lam: mpq

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(self.lam, "lambda")

    def words(self) -> str:
        return f"the resolvent at lambda {exact_text(self.lam)} of {self._setting()}"

    def answer(self, prover: Prover) -> Diffused:
        resolver = Resolver(self, self.lam, prover)
        step = resolver.step(resolver.start)
        x, bars = resolver.finish(step.x, step, step.distance)
        verdict, seeds = step.solution.verdict, few_sources(self.y.numerators)
        solved = verdict.status, verdict.bregman_bound(), step.solution.history
        return Diffused(self.graph, x, bars, *solved, step.distance, _seeds=seeds)

    def report(self, answer: Diffused) -> Report:
        return diffused_report([answer], self.view)


@dataclass(frozen=True)
class Step:
    """x is within ``distance`` of J_λ(y) in the D-norm, and is 0 at a vertex in no edge."""

    x: Vector
    distance: mpq
    solution: Solution


class Resolver:
    """J_λ on ``graph``: the components where y is not 0. Every other vertex stays at 0.

    All that is used here follows from convexity, so it holds for any cost and any kind of edge.
    """

    def __init__(self, question: Smoothing, lam: mpq, prover: Prover) -> None:
        self._question, self._prover = question, prover
        self._region = Region.around(question.graph, np.flatnonzero(question.y.numerators))
        self.graph = graph = self._region.graph
        self.start = self._region.restricted(question.y)
        self._held = self._region.positions(question.ground)
        self._volumes = np.maximum(sums(graph.components, graph.degrees.numerators, graph.n), 1)
        zero, no_demand = at_zero(graph, self._held), np.zeros(graph.n, dtype=int)
        self._unloaded = certify.Problem(
            graph, no_demand, lam=lam, at_least=zero, at_most=zero, cost=question.cost
        )

    def step(self, y: Vector) -> Step:
        degrees, level = self.graph.degrees, self._levels(y)
        pull = degrees.numerators * (y.numerators - level)
        demand = Vector(pull, degrees.denominator * y.denominator / self._unloaded.lam)
        problem = self._unloaded.replace(demand=demand)
        solution = self._prover.solve(problem, self._question.accuracy)
        x = solution.certificate.x
        if level.any():
            x = added(x, Vector(level, y.denominator))
        return Step(x, solution.verdict.distance_bound(), solution)

    def _levels(self, y: Vector) -> Integers:
        """Numerators near y's mean on each component that has no ground, and otherwise 0.

        J_λ(y + c) = J_λ(y) + c there, and the tolerance should not grow with an offset in y.
        """
        graph = self.graph
        totals = sums(graph.components, graph.degrees.numerators * y.numerators, graph.n)
        means = (2 * totals + self._volumes) // (2 * self._volumes)
        means[graph.components[self._held]] = 0
        return means[graph.components]

    def finish(self, x: Vector, last: Step, distance: mpq) -> tuple[Vector, list[mpq]]:
        """x at every vertex, with y's values where nothing can diffuse; and its error bars."""
        still = np.where(self.graph.isolated, self.start.numerators, 0)
        still[self._held] = 0
        if still.any():
            x = added(x, Vector(still, self.start.denominator))
        size, region = self._question.graph.n, self._region
        bars = np.full(size, mpq(0), dtype=object)
        bars[region.vertices] = error_bars(last.solution.verdict.problem, distance)
        bars[list(self._question.ground)] = mpq(0)
        return region.extended(x, size), bars.tolist()


def cost_for(edges: Edges, cost: Cost | None) -> Cost:
    own = edges.cost if isinstance(edges, certify.Problem) else "quadratic"
    return cast(Cost, own) if cost is None else cost


def resolvent(
    edges: Edges,
    y: VertexValues,
    lam: Number,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    split: SplitRule | None = None,
    cost: Cost | None = None,
    ground: Vertices | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    proof: ProofOption = None,
    progress: ProgressOption = None,
) -> Diffused:
    """Smooth the values y: J_λ(y) minimizes ½ Σ w_e R_e(x)² + (λ/2) Σ d_v (x_v − y_v)².

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        y: a list, or a mapping by name in which a vertex left out has 0. A vertex in no edge
            keeps its y.
        lam: λ > 0. The greater it is, the nearer x stays to y.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        split: as in ``Problem``.
        cost: ``linear`` puts w_e R_e(x) in place of ½ w_e R_e(x)², which keeps the jumps in y.
            By default it is ``quadratic``, or that of a ``Problem`` that stands for the edges.
        ground: vertices to hold at 0.
        rtol: the relative gap; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
        proof: a file to write the proof to, for ``verify``.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        The values, a bar on each, and a bound on their whole error.

    Raises:
        InputError: for an unknown vertex, a λ ≤ 0, or edges that ``Problem`` refuses.

    Examples:
        >>> hypercert.resolvent([["a", "b", "c"]], {"a": 5}, lam=1, exact=True).by_name
        {'a': 3.0, 'b': 1.0, 'c': 1.0}
    """
    graph, start = hypergraph_with_values(only_edges(edges, linear=True), y, "y", weights, vertices)
    held, accuracy = positions_of(graph, ground, "ground"), Accuracy.of(rtol, atol, exact)
    pull = certify.exact(lam, "lambda")
    question = ResolventQuestion(
        with_split(graph, split), start, held, cost_for(edges, cost), accuracy, pull
    )
    return question.ask(proof, progress)
