"""The Poisson problem (paper, §1.1 and §6.1), with masses, bounds, two costs and any edges."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq, mpz

from .aliases import Floats, Integers, Mask, Number, Numbers, Positions
from .arrays import Frozen, sums, weighted_squares
from .display import in_words, nearest_float
from .edge_kinds import Counted, Directed, Edge
from .errors import MalformedError, brief, no_optimum
from .hypergraph import Hypergraph
from .numbers import exact
from .size_limits import require_room
from .vectors import Bound, Vector, aligned, as_vector, difference, inner, require_length, words

Bounds: TypeAlias = Bound | Mapping[int, Number]
_FIELDS = ("demand", "lam", "mass", "at_least", "at_most", "cost")


class Problem(Frozen):
    """Minimize P(x) = ½ Σ w_e f_e(x)² + ½ Σ M_v x_v² − ⟨s, x⟩, subject to a ≤ x ≤ b.

    The spread f_e(x) is the largest x on the tail of e less the smallest on its head, or 0 if that
    is negative. On a ``Counted`` edge, each drop between its sorted pins counts g(t) times.
    M_v = m_v + λ d_v, where d_v is the total weight of the edges at v. Vertices are positions from
    0, and nothing is tidied up; ``hypercert.Problem`` takes names and files.

    Args:
        edges: a ``Hypergraph``, or its edges: lists of positions, ``Directed`` or ``Counted``.
        demand: s, a number for each vertex.
        weights: w, a positive number for each edge. All 1 by default.
        lam: λ ≥ 0.
        mass: m, a number ≥ 0 for each vertex. All 0 by default.
        at_least: the lower bounds a, as ``{position: value}`` or a ``Bound``.
        at_most: the upper bounds b, likewise.
        cost: ``"linear"`` puts w_e f_e(x) in place of ½ w_e f_e(x)².

    Attributes:
        massive: for each vertex, whether M_v > 0.
        bounded: for each vertex, whether it has a bound.
        fixed: for each vertex, whether a_v = b_v.
        floating: for each vertex, whether its connected component has no M_v > 0 and no bound.
            Adding a constant to x there changes nothing.
        general: whether there is a mass, a bound or a directed edge.

    Raises:
        MalformedError: for what a ``Hypergraph`` refuses, a negative λ or mass, or a_v > b_v.
        InfeasibleError: if the demand does not sum to 0 on a floating component.

    Examples:
        >>> certify.Problem([[0, 1], [1, 2]], [0, 0, 0], at_least={0: 1}, at_most={0: 1, 2: 0})
        <Problem of 3 vertices, 2 edges, lambda 0, 1 fixed, 1 bounded>
    """

    def __init__(
        self,
        edges: Hypergraph | Iterable[Edge],
        demand: Numbers,
        weights: Numbers | None = None,
        lam: Number = 0,
        *,
        mass: Numbers | None = None,
        at_least: Bounds | None = None,
        at_most: Bounds | None = None,
        cost: str = "quadratic",
    ) -> None:
        self.cost = as_cost(cost)
        self.demand = as_vector(demand, "demand")
        if not isinstance(edges, Hypergraph):
            edges = Hypergraph(len(self.demand), edges, weights)
        elif weights is not None:
            raise MalformedError("weights: a Hypergraph already has its own")
        self.hypergraph: Hypergraph = edges
        self.n, self.m, self.names, self.weights = edges.n, edges.m, edges.names, edges.weights
        self.lam = exact(lam, "lambda")
        require_length(self.demand, self.n, "demand", "vertices")
        if self.lam < 0:
            raise MalformedError("lambda: must not be negative")

        zeros = Vector(np.zeros(self.n, dtype=int))
        self.mass = zeros if mass is None else as_vector(mass, "mass")
        require_length(self.mass, self.n, "mass", "vertices")
        self.at_least = _as_bound(at_least, zeros, "at_least")
        self.at_most = _as_bound(at_most, zeros, "at_most")
        self.bounded = self.at_least.present | self.at_most.present
        self.general = bool(edges.directed or self.mass.bits or self.bounded.any())
        if self.general:
            require_room(self.n, "the numbers of the problem", *number_lengths(self))

        self.massive = self._massive()
        self.fixed = self._fixed()
        self.floating = _out_of_reach(edges, self.massive | self.bounded)
        self._require_balance()

    def replace(self, **changes: Any) -> "Problem":
        """The same problem, but for these arguments of the constructor."""
        fields = {name: getattr(self, name) for name in _FIELDS} | changes
        return Problem(fields.pop("edges", self.hypergraph), **fields)

    def _massive(self) -> Mask:
        for v in np.flatnonzero(words(self.mass) < 0):
            raise MalformedError(f"mass[{v}]: the mass of {vertex_words(self, v)} is negative")
        return words(self.mass).astype(bool) | (~self.hypergraph.isolated & (self.lam > 0))

    def _fixed(self) -> Mask:
        a, b = self.at_least.value, self.at_most.value
        both = np.flatnonzero(self.at_least.present & self.at_most.present)
        width, _ = difference(b, a, both)
        for v in both[width < 0]:
            raise MalformedError(
                f"the bounds of {vertex_words(self, v)} cross: "
                f"at_least is {in_words(a[v])}, and at_most is {in_words(b[v])}"
            )
        fixed = np.zeros(self.n, dtype=bool)
        fixed[both] = width == 0
        return fixed

    def _require_balance(self) -> None:
        """Lemma 2.5: a floating component could shift for ever, unless its demand sums to 0."""
        graph, demand = self.hypergraph, self.demand
        loaded = self.floating & demand.numerators.astype(bool)
        for v in np.flatnonzero(loaded & graph.isolated):
            raise no_optimum(
                f"{vertex_words(self, v)} is in no edge, so it is a component by itself "
                f"and its demand must be 0, not {in_words(demand[v])}"
                + ("; --balance (balance=True) sets it to 0" if self.lam == 0 else ""),
                [v],
            )
        if loaded.any():
            totals = sums(graph.components[loaded], demand.numerators[loaded], self.n)
            for v in np.flatnonzero(totals):
                raise no_optimum(
                    f"the demand sums to {in_words(mpq(totals[v], demand.denominator))}, not 0, "
                    f"on the component of {vertex_words(self, v)}; --balance (balance=True) "
                    "subtracts each component's mean exactly",
                    np.flatnonzero(graph.components == v),
                )

    @cached_property
    def _mass_factors(self) -> tuple[mpq, Vector]:
        if self.lam == 0:
            return mpq(1), self.mass
        degrees = self.hypergraph.degrees
        if not self.mass.bits:
            return self.lam, degrees
        over, (own, grounded) = aligned(self.mass, _scaled(self.lam, degrees))
        return mpq(1), Vector(own + grounded, over, place="mass")

    @cached_property
    def total_mass(self) -> Vector:
        """M_v = m_v + λ d_v."""
        return _scaled(*self._mass_factors)

    @cached_property
    def constant(self) -> mpq:
        """c, the part of P that the fixed values settle: Σ ½ M_v a_v² − s_v a_v over them."""
        a = self.at_least.value
        return mass_energy(self, a, self.fixed) - inner(self.demand, a, self.fixed)

    @property
    def edges(self) -> tuple[tuple[int, ...] | Directed | Counted, ...]:
        """The pins of each edge, as positions; in a ``Directed`` or a ``Counted`` if it is one."""
        return self.hypergraph.edges

    @property
    def weights_array(self) -> Floats:
        """The weights as floats."""
        return self.weights.floats()

    @property
    def demand_array(self) -> Floats:
        """The demand as floats."""
        return self.demand.floats()

    @property
    def degrees_array(self) -> Floats:
        """The degrees d_v as floats."""
        return self.hypergraph.degrees.floats()

    @property
    def lam_float(self) -> float:
        """λ as a float."""
        return nearest_float(int(self.lam.numerator), int(self.lam.denominator))

    def __repr__(self) -> str:
        counted = {
            "with a mass": self.mass.numerators,
            "fixed": self.fixed,
            "bounded": self.bounded & ~self.fixed,
        }
        parts = [f"{self.n} vertices", f"{self.m} edges", f"lambda {in_words(self.lam)}"]
        parts += [f"{np.count_nonzero(v)} {words}" for words, v in counted.items() if v.any()]
        parts += ["directed"] * self.hypergraph.directed + ["counted"] * self.hypergraph.counted
        return f"<Problem of {', '.join(parts + ['linear cost'] * (self.cost == 'linear'))}>"


def as_cost(cost: object) -> str:
    if not (isinstance(cost, str) and cost in ("quadratic", "linear")):
        raise MalformedError(f"cost: expected 'quadratic' or 'linear', not {brief(cost)}")
    return str(cost)


def mass_factors(problem: Problem) -> tuple[mpq, Vector]:
    """M as a number times a vector. Where λ can stay outside, its length costs nothing."""
    return problem._mass_factors


def mass_energy(problem: Problem, x: Vector, among: Mask | bool = True) -> mpq:
    """½ Σ M_v x_v², over all vertices or some."""
    scale, mass = mass_factors(problem)
    kept = problem.massive & among
    total = weighted_squares(mass.numerators[kept], x.numerators[kept])
    return scale * mpq(total, 2 * mass.denominator * x.denominator**2)


def crossings(problem: Problem, x: Vector) -> Iterator[tuple[Integers, mpz, Positions]]:
    """x_v − a_v where it is negative, then x_v − b_v where it is positive.

    Each comes as numerators, their denominator, and the vertices.
    """
    for bound, crosses in ((problem.at_least, np.less), (problem.at_most, np.greater)):
        vertex = np.flatnonzero(bound.present)
        tops, over = difference(x, bound.value, vertex)
        crossed = crosses(tops, 0)
        yield tops[crossed], over, vertex[crossed]


def number_lengths(problem: Problem) -> list[int]:
    """The bits of the numbers that a check may multiply together at one vertex or pin."""
    lengths = [problem.weights.longest, problem.demand.longest]
    lengths.append(max((g.longest for g in problem.hypergraph.splits), default=0))
    if problem.general:  # These are multiplied twice: to clip φ, and to evaluate it.
        vectors = (
            problem.mass,
            problem.at_least.value,
            problem.at_most.value,
            Vector([problem.lam]),
        )
        lengths += 2 * [vector.longest for vector in vectors]
    return lengths


def vertex_words(problem: Problem, v: int | np.integer) -> str:
    """A vertex as a message names it."""
    return f"vertex {brief(problem.names[int(v)])}"


def _as_bound(given: Bounds | None, zeros: Vector, place: str) -> Bound:
    if given is None:
        return Bound(np.zeros(len(zeros), dtype=bool), zeros)
    if isinstance(given, Mapping):
        return Bound.at(len(zeros), list(given), list(given.values()), place=place)
    if not isinstance(given, Bound):
        raise MalformedError(f"{place}: expected a dict by position or a Bound, not {brief(given)}")
    require_length(given.value, len(zeros), place, "vertices")
    return given


def _out_of_reach(graph: Hypergraph, anchored: Mask) -> Mask:
    """Whether each vertex's component has no anchored vertex."""
    if not anchored.any() or (anchored | graph.isolated).all():  # No search is needed.
        return ~anchored
    return ~np.isin(graph.components, graph.components[anchored])


def _scaled(factor: mpq, vector: Vector) -> Vector:
    return Vector(vector.numerators, vector.denominator / factor, place="mass")
