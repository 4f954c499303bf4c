"""Vertices held at potential 0, by merging them into one ground vertex."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, InputError, Vector
from certify.internal import Number, Numbers, as_vector, require_length

from ..._core import Problem, Solution
from ..._io import Edges, EdgeWeights, VertexValues, hypergraph_with_values
from .arguments import Vertices, positions_of


class Merging:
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

        pins = self.position[graph.pins]
        at_ground = np.flatnonzero(pins == self.ground)
        repeats = at_ground[1:][np.diff(graph.pin_edge[at_ground]) == 0]
        pins = np.delete(pins, repeats)
        sizes = graph.sizes - np.bincount(graph.pin_edge[repeats], minlength=graph.m)
        weights = graph.weights
        if lam > 0:
            tied = np.flatnonzero(self.free & ~graph.isolated)
            ties = np.column_stack([self.position[tied], np.full(len(tied), self.ground)])
            pins, sizes = np.append(pins, ties), np.append(sizes, np.full(len(tied), 2))
            tops = np.append(
                weights.numerators * lam.denominator, graph.degrees.numerators[tied] * lam.numerator
            )
            weights = Vector(tops, weights.denominator * lam.denominator, place="weights")
        names = [graph.names[v] for v in np.flatnonzero(self._kept).tolist()]
        self.merged = Hypergraph.from_arrays(names, np.append(0, np.cumsum(sizes)), pins, weights)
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
class Grounded:
    """``problem`` has the optimum of the grounded problem: solve, check or save it as any other.

    ``hypergraph`` is the original, and the two methods bring a solution back to it.
    """

    problem: Problem
    hypergraph: Hypergraph
    _merging: Merging = field(repr=False)

    def potentials(self, solution: Solution | Numbers) -> Vector:
        """Exact potentials of the original vertices, from a Solution or the merged problem's x."""
        x = solution.certificate.x if isinstance(solution, Solution) else as_vector(solution, "x")
        require_length(x, self.problem.n, "x", "merged vertices")
        return self._merging.potentials(x)

    def by_name(self, solution: Solution | Numbers) -> dict[Hashable, float]:
        """The same as floats, by the original names."""
        floats = self.potentials(solution).floats().tolist()
        return dict(zip(self.hypergraph.names, floats, strict=True))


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
    """The problem of minimizing P(x) subject to x_v = 0 at every vertex named in ``at``.

    Demand at those vertices has no effect, and a component that holds one need not balance.
    For λ = 0 the other components must, unless ``balance`` is set.

    >>> from hypercert import solve
    >>> held = ground([["a", "b"], ["b", "c", "d"]], {"a": 1}, at=["c", "d"])
    >>> held.by_name(solve(held.problem, exact=True))
    {'a': 2.0, 'b': 1.0, 'c': 0.0, 'd': 0.0}
    """
    graph, demand = hypergraph_with_values(edges, demand, "demand", weights, vertices)
    held, pull = positions_of(graph, at, "ground"), certify.exact(lam, "lambda")
    if not held:
        raise InputError("ground: name at least one vertex")
    if pull < 0:
        raise InputError("lambda: must not be negative")
    if balance and pull > 0:
        raise InputError("balance applies only when lambda is 0")
    merging = Merging(graph, held, pull)
    problem = Problem(merging.merged, merging.demand(demand), balance=balance)
    return Grounded(problem, graph, merging)
