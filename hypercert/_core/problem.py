"""The problem as users state it: by name, from the objects that they have."""

from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from typing import Any, Self

import gmpy2
import numpy as np
from gmpy2 import mpz

import certify
from certify import Bound, Hypergraph, MalformedError, Vector, exact
from certify.internal import Mask, Number, Numbers, SplitRule, require_room, sums

from .._io import (
    Edges,
    EdgeWeights,
    Tabular,
    VertexValues,
    hypergraph_with_values,
    read_options,
    scattered,
    square_matrix,
    tell,
    vertex_vector,
)
from .bounds import PerVertex, as_bound, as_mass, form_of, is_ordered, only_where, with_fixed
from .linear_system import graph_and_mass


class Problem(certify.Problem):
    """Minimize P(x) = ½ Σ w_e R_e(x)² + ½ Σ (m_v + λ d_v) x_v² − ⟨s, x⟩, within any bounds.

    x has a value at each vertex. R_e(x) is the range of x on the edge e: its largest value there
    (on the tail, if e is directed) less its smallest (on the head), or 0 if that is negative.
    d_v is the total weight of the edges at v. ``cost`` and ``split`` change the edges' terms.

    Args:
        edges: a list or dict of edges, each a list of any hashable names or a ``Directed``; a
            ``Hypergraph``; an XGI or HyperNetX hypergraph; a NetworkX graph; a SciPy incidence
            matrix with a row for each edge; or a pandas frame with a row for each pin.
        demand: s, as a dict or Series by name, in which a vertex left out has 0; or as a list,
            with which integer pins are positions in that list. With fixed values or bounds it
            may be left out.
        weights: w, as a list in the order of the edges, or a dict by edge. The default is 1.
        lam: λ ≥ 0.
        balance: subtract the mean of the demand, exactly, on each component that has no mass and
            no bound. There the demand must sum to 0.
        vertices: all the names, in the order of any list of values and of the results.
        fixed: the values at which some vertices are held, by name.
        mass: m ≥ 0, as a number for every vertex, or by name, or as a list.
        at_least: lower bounds on x, in the same forms. None and −∞ mean no bound.
        at_most: upper bounds on x, in the same forms. None and ∞ mean no bound.
        cost: ``"linear"`` puts w_e R_e(x) in place of ½ w_e R_e(x)²: that is total variation.
        split: makes each edge count its pins. A set that holds t of its k pins cuts it by g(t):
            min(t, k − t) for ``"star"``, t(k − t)/(k − 1) for ``"clique"``, min(t, k − t, N) for
            a number N ≥ 1, or ``split(t, k)``. R_e(x) is then the sum of g(t) times the gap
            below the t-th largest value on e.
        columns: which columns of a frame hold what, as ``{"edge": "paper", "vertex": "author"}``.
        missing: the cells of a frame that mean "no value", such as ``["NA"]``.

    Raises:
        MalformedError: for an empty edge, a repeated pin, a weight ≤ 0, a negative mass, crossed
            bounds, an unknown name, or a list of values for vertices that have no known order;
            for a split that is not concave, or of edges that are directed or have their own.
        InfeasibleError: if the demand does not sum to 0 where it must.

    Examples:
        >>> hypercert.Problem([["a", "b", "c"]], {"a": 1, "c": -1}).names
        ('a', 'b', 'c')
        >>> path = hypercert.Problem([["a", "b"], ["b", "c"]], fixed={"a": 1, "c": 0})
        >>> hypercert.solve(path, exact=True).by_name
        {'a': 1.0, 'b': 0.5, 'c': 0.0}
    """

    def __init__(
        self,
        edges: Edges,
        demand: VertexValues | None = None,
        weights: EdgeWeights | None = None,
        lam: Number = 0,
        *,
        balance: bool = False,
        vertices: Iterable[Hashable] | None = None,
        fixed: VertexValues | Bound | None = None,
        mass: PerVertex | None = None,
        at_least: PerVertex | Bound | None = None,
        at_most: PerVertex | Bound | None = None,
        cost: str = "quadratic",
        split: SplitRule | None = None,
        columns: str | Mapping[str, Hashable] | None = None,
        missing: str | Iterable[str] | None = None,
    ) -> None:
        if demand is None and fixed is None and at_least is None and at_most is None:
            raise MalformedError("a problem needs a demand, fixed values or bounds")
        terms = {"fixed": fixed, "mass": mass, "at_least": at_least, "at_most": at_most}
        forms = {key: form_of(given, key) for key, given in terms.items()}
        lists = {key: form for key, form in forms.items() if isinstance(form, list | Vector)}
        options = read_options({"columns": columns, "missing": missing})
        read = partial(
            hypergraph_with_values, edges, weights=weights, vertices=vertices, options=options
        )
        demand = {} if demand is None else demand
        if lists and not is_ordered(demand):
            # Like a list demand, any other list must leave no doubt about the vertices' order.
            place, values = next(iter(lists.items()))
            graph, _ = read(np.zeros(len(values), dtype=int), place)
            vector = vertex_vector(graph, demand, "demand", missing_is_zero=True)
        else:
            graph, vector = read(demand, "demand")
        graph = with_split(graph, split)
        held = as_bound(graph, forms["fixed"], "fixed")
        least, most = (as_bound(graph, forms[side], side) for side in ("at_least", "at_most"))
        lower = with_fixed(graph, least, held, "at_least")
        upper = with_fixed(graph, most, held, "at_most")
        masses = as_mass(graph, forms["mass"])
        if balance:
            if exact(lam, "lambda") > 0:
                raise MalformedError(
                    "--balance does not apply with lambda > 0, where any sum will do"
                )
            unloaded = certify.Problem(
                graph, np.zeros(graph.n, dtype=int), mass=masses, at_least=lower, at_most=upper
            )
            vector = balanced(graph, vector, unloaded.floating)
        super().__init__(
            graph, vector, lam=lam, mass=masses, at_least=lower, at_most=upper, cost=cost
        )
        # What still binds a vertex once it is no longer fixed.
        lasting = ~self.fixed if held is None else ~self.fixed | held.present
        self._own_bounds = only_where(least, lasting), only_where(most, lasting)

    def replace(self, **changes: Any) -> "Problem":
        """Another problem on the same hypergraph, which is not read or checked again.

        Args:
            **changes: any of ``demand``, ``fixed``, ``mass``, ``at_least``, ``at_most``, ``lam``,
                ``cost``, ``split``, ``weights`` (a list) and ``balance``, as for ``Problem``. Each
                takes the place of the old value, whole: new fixed values free the old ones.

        Returns:
            The new problem. This one stays as it is.

        Raises:
            InputError: for what ``Problem`` refuses.

        Examples:
            >>> path = hypercert.Problem([["a", "b"], ["b", "c"]], fixed={"a": 1, "c": 0})
            >>> hypercert.solve(path.replace(fixed={"a": 4, "b": 2}), exact=True).by_name
            {'a': 4.0, 'b': 2.0, 'c': 2.0}
        """
        least, most = self._own_bounds
        fixed = only_where(self.at_least, self.fixed)
        if any(isinstance(changes.get(side), Bound) for side in ("at_least", "at_most")):
            fixed, least, most = (
                None,
                self.at_least,
                self.at_most,
            )  # A Bound holds the fixed values.
        graph = changes.pop("edges", self.hypergraph)
        if "weights" in changes:
            weights = changes.pop("weights")
            graph = graph.with_weights(np.ones(graph.m, int) if weights is None else weights)
        if "split" in changes and graph.counted:
            graph = graph.with_split(1)
        kept = {"demand": self.demand, "lam": self.lam, "mass": self.mass, "cost": self.cost}
        given: dict[str, Any] = (
            kept | {"fixed": fixed, "at_least": least, "at_most": most} | changes
        )
        demand = given.pop("demand")
        return Problem(graph, {} if demand is None else demand, **given)

    @classmethod
    def from_matrix(
        cls,
        A: Tabular | Iterable[Numbers],
        b: VertexValues,
        balance: bool = False,
        snap: bool = False,
        *,
        fixed: VertexValues | None = None,
        at_least: PerVertex | None = None,
        at_most: PerVertex | None = None,
    ) -> Self:
        """The linear system Ax = b, as the problem of minimizing ½ xᵀAx − bᵀx.

        Args:
            A: a SciPy sparse matrix, a NumPy array or a list of rows. It must be symmetric, with
                no positive entry off the diagonal and no negative row sum. Each float is taken
                at its exact value.
            b: the right-hand side.
            balance: where A is singular, as a graph's Laplacian is, subtract the mean of b.
            snap: take as 0 each row sum that rounding explains: one within k · 2⁻⁵² · A_vv, for
                a row of k entries. Mend an asymmetry of that size too, by the mean of the two
                entries. A warning gives the largest change.
            fixed: values at which some unknowns are held, by row.
            at_least: lower bounds on x, as for ``Problem``.
            at_most: upper bounds on x, as for ``Problem``.

        Returns:
            A problem whose vertices are the rows, from 0.

        Raises:
            MalformedError: for any other matrix, with the row at fault.
            InfeasibleError: if A is singular, and b is not in its range.

        Examples:
            >>> system = hypercert.Problem.from_matrix([[2, -1], [-1, 2]], [3, 0])
            >>> hypercert.solve(system, exact=True).x.tolist()
            [2.0, 1.0]
        """
        graph, mass = graph_and_mass(square_matrix(A), snap, tell)
        demand = vertex_vector(graph, b, "b", missing_is_zero=True)
        return cls(
            graph,
            demand,
            balance=balance,
            fixed=fixed,
            mass=mass,
            at_least=at_least,
            at_most=at_most,
        )


def with_split(graph: Hypergraph, split: SplitRule | None) -> Hypergraph:
    """The edges, counting their pins by this rule. Splits of their own are never overridden."""
    if split is None:
        return graph
    counted = graph.with_split(split)
    if graph.counted and counted.edges != graph.edges:
        raise MalformedError("--split (split=) does not apply: the edges have other splits already")
    return counted


def balanced(graph: Hypergraph, demand: Vector, floating: Mask) -> Vector:
    """The demand less its mean, on each component whose vertices are floating."""
    component = graph.components
    totals = sums(component[floating], demand.numerators[floating], graph.n)
    sizes, off = np.bincount(component), np.flatnonzero(totals)
    common = int(gmpy2.lcm(mpz(1), *set(sizes[off].tolist())))
    require_room(graph.n, "demand", demand.bits + common.bit_length())
    totals[off] *= common // sizes[off].astype(object)
    return Vector(demand.numerators * common - totals[component], demand.denominator * common)


def pair_demand(graph: Hypergraph, u: int, v: int) -> Vector:
    if u == v:
        raise MalformedError("--pair needs two different vertices")
    return scattered(Vector([1, -1]), [u, v], graph.n)
