"""The problem as users state it: by name, from the objects and files that they have."""

import os
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpz

import certify
from certify import Hypergraph, MalformedError, Vector, exact
from certify.internal import require_room, sums

from .._io import (
    Reading,
    find_vertex,
    hypergraph_with_values,
    read_file,
    read_options,
    read_values,
    scattered,
    vertex_position,
    vertex_vector,
)


class Problem(certify.Problem):
    """Minimize P(x) = ½ Σ w_e R_e(x)² + (λ/2) Σ d_v x_v² − ⟨s, x⟩.

    Args:
        edges: a list or dict of edges with any hashable pins; a ``Hypergraph``; an XGI or
            HyperNetX hypergraph; a NetworkX graph; a SciPy incidence matrix with a row for each
            edge; or a pandas frame with the columns edge, vertex and optionally weight.
        demand: a dict or Series by name, in which a vertex left out has 0; or a list, with which
            integer pins are positions in that list.
        weights: a list in the order of the edges, or a dict by edge.
        lam: λ ≥ 0.
        balance: subtract the mean of the demand on each component, exactly.
        vertices: all the names, in the order of a list demand and of the results.

    Raises:
        MalformedError: for an empty edge, a repeated pin, a weight ≤ 0, an unknown name, or a
            list demand for vertices that have no known order.
        InfeasibleError: if P has no minimum.

    >>> Problem([["a", "b", "c"]], {"a": 1, "c": -1}).names
    ('a', 'b', 'c')
    """

    def __init__(
        self,
        edges: Any,
        demand: Any,
        weights: Any = None,
        lam: Any = 0,
        *,
        balance: bool = False,
        vertices: Any = None,
    ) -> None:
        graph, vector = hypergraph_with_values(edges, demand, "demand", weights, vertices)
        if balance and exact(lam, "lambda") > 0:
            raise MalformedError("--balance does not apply with lambda > 0, where any sum will do")
        super().__init__(graph, balanced(graph, vector) if balance else vector, lam=lam)


def balanced(graph: Hypergraph, demand: Vector) -> Vector:
    """The demand less its mean on each component."""
    component = graph.components
    totals, sizes = sums(component, demand.numerators, graph.n), np.bincount(component)
    off = np.flatnonzero(totals)
    common = int(gmpy2.lcm(mpz(1), *set(sizes[off].tolist())))
    require_room(graph.n, "demand", demand.bits + common.bit_length())
    totals[off] *= common // sizes[off].astype(object)
    return Vector(demand.numerators * common - totals[component], demand.denominator * common)


def pair_demand(graph: Hypergraph, u: int, v: int) -> Vector:
    if u == v:
        raise MalformedError("--pair needs two different vertices")
    return scattered(Vector([1, -1]), [u, v], graph.n)


def problem_from(reading: Reading, demand: Vector | None, lam: Any, balance: bool) -> Problem:
    """The problem of a file. What a problem file leaves at 0 may be given, and nothing else."""
    if demand is not None and reading.demand is not None and reading.demand.numerators.any():
        raise MalformedError("--demand and --pair do not apply: the problem file has its demand")
    if lam is not None and exact(reading.lam, "lambda") not in (0, exact(lam, "--lambda")):
        raise MalformedError("--lambda does not apply: the problem file has another lambda")
    demand = reading.demand if demand is None else demand
    if demand is None:
        raise MalformedError("a hypergraph needs a demand: give --demand FILE or --pair U V")
    return Problem(reading.graph, demand, lam=reading.lam if lam is None else lam, balance=balance)


def read_problem(
    path: str | os.PathLike[str],
    demand: Any = None,
    pair: Any = None,
    lam: Any = None,
    balance: bool = False,
    **options: Any,
) -> Problem:
    """Read a problem file, or a hypergraph with a demand, as the command line does.

    ``demand`` is a path, a dict by name or a list. ``pair=(u, v)`` puts +1 at u and −1 at v.
    The options are those of ``read_hypergraph``.

    Raises:
        InputError: if a file is unreadable, malformed, ambiguous, infeasible or past a limit.
    """
    if demand is not None and pair is not None:
        raise MalformedError("give a demand or a pair, not both")
    if pair is not None and not (isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2):
        raise MalformedError("pair: expected two vertices")
    settings = read_options(options)
    reading = read_file(path, settings)
    graph = reading.graph
    if pair is not None:
        demand = pair_demand(graph, *(_named(graph, name) for name in pair))
    elif isinstance(demand, str | os.PathLike):
        demand = read_values(demand, graph, missing_is_zero=True, options=settings)
    elif demand is not None:
        demand = vertex_vector(graph, demand, "demand", missing_is_zero=True)
    return problem_from(reading, demand, lam, balance)


def _named(graph: Hypergraph, name: Any) -> int:
    """A vertex by its name or, failing that, by the way the file spells it."""
    try:
        return vertex_position(graph, name)
    except MalformedError:
        return find_vertex(graph, str(name))
