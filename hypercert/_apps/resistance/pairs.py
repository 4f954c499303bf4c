"""The pairwise response R(u, v) = −2·OPT, for a demand of +1 at u and −1 at v (paper, §6.2)."""

import math
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, InfeasibleError, InputError
from certify.internal import FilePath, Number, brief

from ..._core import Solution
from ..._io import Edges, EdgeWeights, as_hypergraph, vertex_position
from ..._show import ProgressOption, Scene, working
from ..common import Accuracy, Batch, Vertices, at_zero, only_edges, positions_of
from .results import Response, Responses

_DEFAULT_RTOL = "1e-9"

Ends = tuple[int, int]


@dataclass(frozen=True)
class _Network:
    """All that a pair's answer depends on, but for the pair."""

    graph: Hypergraph
    held: list[int]  # at potential 0, which joins them as a wire would
    accuracy: Accuracy

    def ends(self, u: Hashable, v: Hashable) -> Ends:
        return vertex_position(self.graph, u), vertex_position(self.graph, v)

    def without_solving(self, a: int, b: int) -> mpq | float | None:
        """R where the components alone give it, and otherwise None."""
        if a == b or (a in self.held and b in self.held):
            return mpq(0)
        components = self.graph.components
        joined = np.isin(components[[a, b]], components[self.held]).all()
        return None if joined or components[a] == components[b] else math.inf

    def solve(self, ends: Ends) -> Solution | None:
        """None if the checker confirms that there is no optimum: no path leads from a to b."""
        demand, zero = [0] * self.graph.n, at_zero(self.graph, self.held)
        demand[ends[0]], demand[ends[1]] = 1, -1
        problem = certify.Problem(self.graph, demand, at_least=zero, at_most=zero)
        try:
            return self.accuracy.solve(problem)
        except InfeasibleError:
            return None


def _pair_task(network: _Network, ends: Ends) -> list[str] | None:
    if (solution := network.solve(ends)) is None:
        return None
    return [solution.verdict.status, *map(str, solution.verdict.response_bounds())]


def response(
    edges: Edges,
    u: Hashable,
    v: Hashable,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    ground: Vertices | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    progress: ProgressOption = None,
) -> Response:
    """Bound R(u, v), the difference of potential when one unit enters at u and leaves at v.

    On ordinary two-pin edges it is the effective resistance. It is infinite if no path leads from
    u to v. With directed edges, R(v, u) may differ.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        u: where the unit enters.
        v: where it leaves.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        ground: vertices to hold at 0, which joins them.
        rtol: the relative gap; 1e-9 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        An interval that holds R(u, v).

    Raises:
        InputError: for an unknown vertex, or edges that ``Problem`` refuses.

    Examples:
        >>> hypercert.response([[0, 1], [1, 2], [0, 2]], 0, 1, exact=True).lower
        mpq(2,3)
    """
    graph = as_hypergraph(only_edges(edges), weights, vertices)
    accuracy = Accuracy.of(rtol, atol, exact, _DEFAULT_RTOL)
    network = _Network(graph, positions_of(graph, ground, "ground"), accuracy)
    ends = network.ends(u, v)
    if (known := network.without_solving(*ends)) is not None:
        return Response(u, v, "certified", known, known)
    with working("response", progress):
        solution = network.solve(ends)
    if solution is None:
        return Response(u, v, "certified", math.inf, math.inf)
    verdict, gaps = solution.verdict, [step.log10_gap for step in solution.history]
    x, fixed = solution.certificate.x, verdict.problem.fixed
    scene = Scene(graph, x, "Potentials", gaps, fixed=fixed, marked=ends)
    return Response(u, v, verdict.status, *verdict.response_bounds())._with_scene(scene)


def responses(
    edges: Edges,
    pairs: Iterable[tuple[Hashable, Hashable]],
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    ground: Vertices | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    resume: FilePath | None = None,
    progress: ProgressOption = None,
) -> Responses:
    """The ``response`` of many pairs. One that fails says so, and loses no other.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        pairs: a list of (u, v), or a data frame of two columns.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        ground: vertices to hold at 0, which joins them.
        rtol: the relative gap of each pair; 1e-9 by default, and 0 if only atol is given.
        atol: the absolute gap of each pair.
        exact: solve with a gap of 0, which suits only small input.
        jobs: how many local processes to use; by default one a core, if that is worth it.
        scheduler: the address of a Dask cluster to use instead.
        executor: a ``concurrent.futures.Executor`` or a Dask client to use instead.
        resume: a file that records each finished solve, so that a later call skips it.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        A list with a ``Response`` for each pair, in order. It also has ``to_pandas()``.

    Raises:
        InputError: if ``pairs`` is not a list of pairs, or for edges that ``Problem`` refuses.

    Examples:
        >>> found = hypercert.responses([[0, 1], [1, 2], [3, 4]], [(0, 2), (0, 4)], exact=True)
        >>> [pair.value for pair in found]
        [2.0, inf]
    """
    graph = as_hypergraph(only_edges(edges), weights, vertices)
    accuracy = Accuracy.of(rtol, atol, exact, _DEFAULT_RTOL)
    network = _Network(graph, positions_of(graph, ground, "ground"), accuracy)
    named = _as_pairs(pairs)
    found: dict[int, Response] = {}
    case_of, cases = {}, {}
    for i, (u, v) in enumerate(named):
        try:
            ends = network.ends(u, v)
        except InputError as error:
            found[i] = Response(u, v, "error", message=str(error))
            continue
        a, b = ends if graph.directed else sorted(ends)  # Without direction, R is symmetric.
        if (known := network.without_solving(a, b)) is not None:
            found[i] = Response(u, v, "certified", known, known)
        else:
            case_of[i] = f"{a} {b}"
            cases[case_of[i]] = a, b
    with working("responses", progress):
        batch = Batch(jobs, scheduler, executor, resume)
        outcomes = batch.run(_pair_task, network, cases, "pairs", len(graph.pins))
    for i, case in case_of.items():
        if (outcome := outcomes[case]).error is not None:
            status = "error" if outcome.bad_input else "fault"
            found[i] = Response(*named[i], status, message=outcome.error)
        elif outcome.value is None:
            found[i] = Response(*named[i], "certified", math.inf, math.inf)
        else:
            status, lower, upper = outcome.value
            found[i] = Response(*named[i], status, mpq(lower), mpq(upper))
    return Responses(found[i] for i in range(len(named)))


def _as_pairs(pairs: object) -> list[tuple[Hashable, Hashable]]:
    if hasattr(pairs, "itertuples"):  # A data frame would yield its column names.
        pairs = pairs.itertuples(index=False)
    if isinstance(pairs, str | bytes) or not isinstance(pairs, Iterable):
        raise InputError(f"pairs: expected a list of pairs, not {brief(pairs)}")
    found = []
    for i, pair in enumerate(pairs.tolist() if isinstance(pairs, np.ndarray) else pairs):
        is_collection = isinstance(pair, Iterable) and not isinstance(pair, str | bytes)
        if not is_collection or len(ends := tuple(pair)) != 2:
            raise InputError(f"pairs[{i}]: expected two vertices, not {brief(pair)}")
        found.append((ends[0], ends[1]))
    return found
