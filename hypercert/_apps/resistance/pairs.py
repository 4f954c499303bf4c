"""The pairwise response R(u, v) = −2·OPT, for a demand of +1 at u and −1 at v (paper, §6.2)."""

import math
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, InputError
from certify.internal import FilePath, Number, brief

from ..._core import Solution
from ..._io import Edges, EdgeWeights, as_hypergraph, vertex_position
from ..._show import Scene
from ..common import Accuracy, Batch, Merging, Vertices, float_bar, positions_of, to_float

RESPONSE_RTOL = "1e-9"


@dataclass(frozen=True)
class Response:
    """``lower`` ≤ R(u, v) ≤ ``upper``, as exact rationals. True only when certified.

    Both are ``math.inf`` across components. A pair of a batch that failed has the status
    ``error`` (bad input) or ``fault`` (ours, or a worker's), a ``message``, and no bounds.
    """

    u: Hashable
    v: Hashable
    status: str
    lower: mpq | float | None = None
    upper: mpq | float | None = None
    message: str | None = None

    def __bool__(self) -> bool:
        return self.status == "certified"

    @property
    def value(self) -> float:
        """The middle of the interval as a float, or NaN if the pair failed."""
        if not (isinstance(self.lower, mpq) and isinstance(self.upper, mpq)):
            return math.nan if self.lower is None else math.inf
        return to_float((self.lower + self.upper) / 2)

    @property
    def error_bar(self) -> float:
        """At least |value − R(u, v)|, the rounding of ``value`` included."""
        if not (isinstance(self.lower, mpq) and isinstance(self.upper, mpq)):
            return math.nan if self.lower is None else 0.0
        return float_bar((self.lower + self.upper) / 2, (self.upper - self.lower) / 2)


class Network:
    """A hypergraph with any grounded vertices merged, ready for pairs."""

    def __init__(self, graph: Hypergraph, ground: Vertices | None) -> None:
        held = positions_of(graph, ground, "ground")
        self.graph, self.merging = graph, Merging(graph, held, mpq(0)) if held else None
        self.merged = self.merging.merged if self.merging else graph
        self._position = self.merging.position if self.merging else np.arange(graph.n)

    def ends(self, u: Hashable, v: Hashable) -> tuple[int, int]:
        """Positions in the merged hypergraph."""
        a, b = (int(self._position[vertex_position(self.graph, name)]) for name in (u, v))
        return a, b

    def without_solving(self, a: int, b: int) -> mpq | float | None:
        """R where the structure alone gives it, and otherwise None."""
        if a == b:
            return mpq(0)
        return None if self.merged.components[a] == self.merged.components[b] else math.inf


def _solve_pair(graph: Hypergraph, ends: tuple[int, int], accuracy: Accuracy) -> Solution:
    demand = [0] * graph.n
    demand[ends[0]], demand[ends[1]] = 1, -1
    return accuracy.solve(certify.Problem(graph, demand))


def _pair_task(shared: tuple[Hypergraph, Accuracy], ends: tuple[int, int]) -> list[str]:
    verdict = _solve_pair(shared[0], ends, shared[1]).verdict
    return [verdict.status, *map(str, verdict.response_bounds())]


def response_with_scene(
    graph: Hypergraph,
    u: Hashable,
    v: Hashable,
    ground: Vertices | None,
    rtol: Number | None,
    atol: Number | None,
    exact: bool,
) -> tuple[Response, Scene | None]:
    """The response, and its potentials if it needed a solve."""
    accuracy, network = Accuracy.of(rtol, atol, exact, RESPONSE_RTOL), Network(graph, ground)
    ends = network.ends(u, v)
    if (known := network.without_solving(*ends)) is not None:
        return Response(u, v, "certified", known, known), None
    solution = _solve_pair(network.merged, ends, accuracy)
    verdict, x = solution.verdict, solution.certificate.x
    found = Response(u, v, verdict.status, *verdict.response_bounds())
    x = network.merging.potentials(x) if network.merging else x
    return found, Scene(graph, x, "Potentials", [step.log10_gap for step in solution.history])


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
) -> Response:
    """The interval −2P(x) ≤ R(u, v) ≤ 2D(η). On two-pin edges R is the effective resistance.

    The vertices named in ``ground`` are joined into one. rtol defaults to 1e-9.

    >>> response([[0, 1], [1, 2], [0, 2]], 0, 1, exact=True).lower
    mpq(2,3)
    """
    graph = as_hypergraph(edges, weights, vertices)
    return response_with_scene(graph, u, v, ground, rtol, atol, exact)[0]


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
) -> list[Response]:
    """A Response for each pair, in order. One that fails says so, and loses no other.

    The pairs run in ``jobs`` local processes, on the Dask cluster at ``scheduler``, or on a
    ``concurrent.futures`` ``executor``. ``resume`` names a file that records finished pairs.
    """
    accuracy = Accuracy.of(rtol, atol, exact, RESPONSE_RTOL)
    network = Network(as_hypergraph(edges, weights, vertices), ground)
    named = _as_pairs(pairs)
    found: dict[int, Response] = {}
    case_of, cases = {}, {}
    for i, (u, v) in enumerate(named):
        try:
            a, b = sorted(network.ends(u, v))
        except InputError as error:
            found[i] = Response(u, v, "error", message=str(error))
            continue
        if (known := network.without_solving(a, b)) is not None:
            found[i] = Response(u, v, "certified", known, known)
        else:
            case_of[i] = f"{a} {b}"
            cases[case_of[i]] = a, b
    batch = Batch(jobs, scheduler, executor, resume)
    outcomes = batch.run(_pair_task, network.merged, accuracy, cases)
    for i, case in case_of.items():
        if (outcome := outcomes[case]).error is None:
            status, lower, upper = outcome.value
            found[i] = Response(*named[i], status, mpq(lower), mpq(upper))
        else:
            status = "error" if outcome.bad_input else "fault"
            found[i] = Response(*named[i], status, message=outcome.error)
    return [found[i] for i in range(len(named))]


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
