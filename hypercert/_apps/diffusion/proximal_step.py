"""The resolvent J_λ(y), which minimizes ½ Σ w_e R_e(x)² + (λ/2) ‖x − y‖²_D (paper, §6.2)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, Vector
from certify.internal import Integers, Number, sums

from ..._core import Solution, error_bars
from ..._io import Edges, EdgeWeights, VertexValues, hypergraph_with_values
from ..._show import ProgressOption, working
from ..common import (
    Accuracy,
    Diffused,
    Vertices,
    added,
    at_zero,
    few_sources,
    only_edges,
    positions_of,
    positive,
)


@dataclass(frozen=True)
class Step:
    """x is within ``distance`` of J_λ(y) in the D-norm, and is 0 at a vertex in no edge."""

    x: Vector
    distance: mpq
    solution: Solution


class Resolver:
    """J_λ on one hypergraph, with the vertices at ``held`` kept at 0."""

    def __init__(self, graph: Hypergraph, lam: mpq, held: list[int], accuracy: Accuracy) -> None:
        self.graph, self._lam, self._held, self._accuracy = graph, lam, held, accuracy
        self._zero = at_zero(graph, held)
        self._volumes = np.maximum(sums(graph.components, graph.degrees.numerators, graph.n), 1)

    def step(self, y: Vector) -> Step:
        graph, level = self.graph, self._levels(y)
        pull = graph.degrees.numerators * (y.numerators - level)
        demand = Vector(pull, graph.degrees.denominator * y.denominator / self._lam)
        solution = self._accuracy.solve(
            certify.Problem(graph, demand, lam=self._lam, at_least=self._zero, at_most=self._zero)
        )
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

    def finish(self, y: Vector, x: Vector, last: Step, distance: mpq) -> tuple[Vector, list[mpq]]:
        """x with y's values where nothing can diffuse, and its error bars."""
        still = np.where(self.graph.isolated, y.numerators, 0)
        still[self._held] = 0
        bars = error_bars(last.solution.verdict.problem, distance)
        for v in self._held:
            bars[v] = mpq(0)
        return added(x, Vector(still, y.denominator)) if still.any() else x, bars


def resolvent(
    edges: Edges,
    y: VertexValues,
    lam: Number,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    ground: Vertices | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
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
        ground: vertices to hold at 0.
        rtol: the relative gap; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        The values, a bar on each, and a bound on their whole error.

    Raises:
        InputError: for an unknown vertex, a λ ≤ 0, or edges that ``Problem`` refuses.

    Examples:
        >>> hypercert.resolvent([["a", "b", "c"]], {"a": 5}, lam=1, exact=True).by_name
        {'a': 3.0, 'b': 1.0, 'c': 1.0}
    """
    graph, start = hypergraph_with_values(only_edges(edges), y, "y", weights, vertices)
    held = positions_of(graph, ground, "ground")
    resolver = Resolver(graph, positive(lam, "lambda"), held, Accuracy.of(rtol, atol, exact))
    with working("resolvent", progress):
        step = resolver.step(start)
    x, bars = resolver.finish(start, step.x, step, step.distance)
    verdict, seeds = step.solution.verdict, few_sources(start.numerators)
    solved = verdict.status, verdict.bregman_bound(), step.solution.history
    return Diffused(graph, x, bars, *solved, step.distance, _seeds=seeds)
