"""The resolvent J_λ(y), which minimizes ½ Σ w_e R_e(x)² + (λ/2) ‖x − y‖²_D (paper, §6.2)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, Vector
from certify.internal import Number, error_bars, sqrt_up, sums

from ..._core import Solution
from ..._io import Edges, EdgeWeights, VertexValues, hypergraph_with_values
from ..common import Accuracy, Diffused, Merging, Vertices, positions_of, positive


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
        self._merging = Merging(graph, held, lam) if held else None

    def step(self, y: Vector) -> Step:
        level = self._levels(y)
        pull = self.graph.degrees.numerators * (y.numerators - level)
        demand = Vector(pull, self.graph.degrees.denominator * y.denominator / self._lam)
        if self._merging is None:
            solution = self._accuracy.solve(certify.Problem(self.graph, demand, lam=self._lam))
            x, distance = solution.certificate.x, solution.verdict.distance_bound()
        else:
            merged = certify.Problem(self._merging.merged, self._merging.demand(demand))
            solution = self._accuracy.solve(merged)
            x = self._merging.potentials(solution.certificate.x)
            # Corollary 6.4: on the free vertices P is still λ-strongly convex in the D-norm.
            distance = sqrt_up(2 * solution.verdict.bregman_bound() / self._lam)
        if level.any():
            x = _plus(x, Vector(level, y.denominator))
        return Step(x, distance, solution)

    def _levels(self, y: Vector) -> np.ndarray:
        """Numerators near y's mean on each component that has no ground, and otherwise 0.

        J_λ(y + c) = J_λ(y) + c there, and the tolerance should not grow with an offset in y.
        """
        graph, degrees = self.graph, self.graph.degrees.numerators
        volumes = np.maximum(sums(graph.components, degrees, graph.n), 1)
        means = (2 * sums(graph.components, degrees * y.numerators, graph.n) + volumes) // (
            2 * volumes
        )
        means[graph.components[self._held]] = 0
        return means[graph.components]

    def finish(self, y: Vector, x: Vector, distance: mpq) -> tuple[Vector, list[mpq]]:
        """x with y's values where nothing can diffuse, and its error bars."""
        bars = vertex_bars(self.graph, distance)
        still = np.where(self.graph.isolated, y.numerators, 0)
        for v in self._held:
            bars[v], still[v] = mpq(0), 0
        return _plus(x, Vector(still, y.denominator)) if still.any() else x, bars


def vertex_bars(graph: Hypergraph, distance: mpq) -> list[mpq]:
    """What ``certify`` concludes at each vertex from a distance in the D-norm."""
    return error_bars(certify.Problem(graph, [0] * graph.n), distance)


def _plus(a: Vector, b: Vector) -> Vector:
    ratio = mpq(a.denominator, b.denominator)
    tops = a.numerators * ratio.denominator + b.numerators * ratio.numerator
    return Vector(tops, a.denominator * ratio.denominator)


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
) -> Diffused:
    """J_λ(y): the x with λD(y − x) ∈ L(x), and the error bars of Corollary 6.4.

    ``y`` is a list, or a mapping by name in which a missing vertex is 0. The vertices named in
    ``ground`` are held at 0, and a vertex in no edge keeps its y. rtol defaults to 1e-18.

    >>> resolvent([["a", "b", "c"]], {"a": 5}, lam=1, exact=True).by_name
    {'a': 3.0, 'b': 1.0, 'c': 1.0}
    """
    graph, start = hypergraph_with_values(edges, y, "y", weights, vertices)
    held = positions_of(graph, ground, "ground")
    resolver = Resolver(graph, positive(lam, "lambda"), held, Accuracy.of(rtol, atol, exact))
    step = resolver.step(start)
    x, bars = resolver.finish(start, step.x, step.distance)
    verdict = step.solution.verdict
    return Diffused(
        graph, x, bars, verdict.status, verdict.gap, step.solution.history, step.distance
    )
