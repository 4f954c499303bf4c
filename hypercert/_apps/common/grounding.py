"""Vertices held at potential 0, by merging them into one ground vertex.

Unlike fixed values, that leaves a plain problem, which has support flows and suits any solver.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, InputError, Vector
from certify.internal import Number, Numbers, as_vector, require_length

from ..._core import Problem, Solution, may_vary
from ..._io import Edges, EdgeWeights, VertexValues, hypergraph_with_values
from ..._show import Displayed
from .arguments import Vertices, only_edges, positions_of


class _Merging:
    """``merged`` has one vertex for the held ones, under the name of the first, and all edges.

    An edge keeps its position and weight, so a free vertex keeps its degree. For λ > 0 the term
    (λ/2) d_v x_v² becomes an edge from v to the ground (Proposition 6.1): were it left to the
    problem's λ, the merged vertex would be pulled towards 0 but not held there.
    """

    def __init__(self, graph: Hypergraph, held: list[int], lam: mpq) -> None:
        self.free = np.ones(graph.n, dtype=bool)
        self.free[held] = False
        self._kept = self.free.copy()
        self._kept[held[0]] = True
        self.position = np.cumsum(self._kept) - 1  # in the merged hypergraph
        self.position[held] = self.ground = int(self.position[held[0]])

        names = [graph.names[v] for v in np.flatnonzero(self._kept).tolist()]
        self.merged = graph.merged(self.position, names)
        if lam > 0:
            tied, degrees = np.flatnonzero(self.free & ~graph.isolated), graph.degrees
            pins = np.column_stack([self.position[tied], np.full(len(tied), self.ground)]).ravel()
            weights = Vector(degrees.numerators[tied], degrees.denominator / lam, place="weights")
            ties = Hypergraph.from_arrays(len(names), range(0, len(pins) + 1, 2), pins, weights)
            self.merged = self.merged.with_edges_of(ties)
        self._earthed = self.merged.components == self.merged.components[self.ground]

    def demand(self, original: Vector) -> Vector:
        """The ground takes up whatever enters its component."""
        tops = np.where(self.free, original.numerators, 0)[self._kept]
        tops[self.ground] = -tops[self._earthed].sum()
        return Vector(tops, original.denominator)

    def potentials(self, x: Vector) -> Vector:
        """Back on the original vertices, with the ground's component shifted to put it at 0."""
        shifted = np.where(self._earthed, x.numerators - x.numerators[self.ground], x.numerators)
        return Vector(shifted[self.position], x.denominator)


@dataclass(frozen=True, eq=False)
class Grounded(Displayed):
    """A plain problem that stands for a grounded one. The two methods bring its solution back.

    Attributes:
        problem: has the optimum of the grounded problem. Solve, check or save it as any other.
        hypergraph: the original.

    Examples:
        >>> hypercert.ground([["a", "b"], ["b", "c", "d"]], {"a": 1}, at=["c", "d"])
        <Grounded 2 of 4 vertices held at 0>
    """

    problem: Problem
    hypergraph: Hypergraph
    _merging: _Merging = field(repr=False)

    def potentials(self, solution: Solution | Numbers) -> Vector:
        """Exact potentials of the original vertices, from a Solution or the merged problem's x."""
        x = solution.certificate.x if isinstance(solution, Solution) else as_vector(solution, "x")
        require_length(x, self.problem.n, "x", "merged vertices")
        return self._merging.potentials(x)

    def by_name(self, solution: Solution | Numbers) -> dict[Hashable, float]:
        """The same as floats, by the original names."""
        floats = self.potentials(solution).floats().tolist()
        return dict(zip(self.hypergraph.names, floats, strict=True))

    def _headline(self) -> str:
        return f"{(~self._merging.free).sum():,} of {self.hypergraph.n:,} vertices held at 0"

    def _lines(self) -> list[str]:
        merged = f"{self.problem.n:,} vertices and {self.problem.m:,} edges, once they are merged"
        lines = [f"ground    {self._headline()}", f"problem   {merged}"]
        caveat = "note      its minimizer may not be unique; solve(..., bars=True) shows where"
        return lines + [caveat] * may_vary(self.problem)


def ground(
    edges: Edges,
    demand: VertexValues,
    at: Vertices,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    lam: Number = 0,
    balance: bool = False,
) -> Grounded:
    """Hold some vertices at potential 0, by merging them into one.

    ``Problem(..., fixed=)`` holds vertices at any values, and needs no merging.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        demand: as in ``Problem``. It has no effect at a held vertex, and need not balance on a
            component that has one.
        at: the vertices to hold.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        lam: λ ≥ 0.
        balance: for λ = 0, subtract the mean of the demand on each of the other components.

    Returns:
        The merged problem, with the way back to the original vertices.

    Raises:
        InputError: for an unknown vertex, no vertex at all, or what ``Problem`` refuses.

    Examples:
        >>> held = hypercert.ground([["a", "b"], ["b", "c", "d"]], {"a": 1}, at=["c", "d"])
        >>> held.by_name(hypercert.solve(held.problem, exact=True))
        {'a': 2.0, 'b': 1.0, 'c': 0.0, 'd': 0.0}
    """
    graph, demand = hypergraph_with_values(only_edges(edges), demand, "demand", weights, vertices)
    held, pull = list(positions_of(graph, at, "ground")), certify.exact(lam, "lambda")
    if not held:
        raise InputError("ground: name at least one vertex")
    if pull < 0:
        raise InputError("lambda: must not be negative")
    if balance and pull > 0:
        raise InputError("balance applies only when lambda is 0")
    merging = _Merging(graph, held, pull)
    problem = Problem(merging.merged, merging.demand(demand), balance=balance)
    return Grounded(problem, graph, merging)
