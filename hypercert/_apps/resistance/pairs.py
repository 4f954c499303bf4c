"""The pairwise response R(u, v) = −2·OPT, for a demand of +1 at u and −1 at v (paper, §6.2)."""

from collections.abc import Hashable, Iterable
from concurrent.futures import Executor

import numpy as np

from certify import Hypergraph, InputError
from certify.internal import FilePath, Number, SplitRule, brief

from ..._core import Batch
from ..._io import Edges, EdgeWeights, vertex_position
from ..._show import ProgressOption
from ..common import Accuracy, ProofOption, Vertices, hypergraph_of, positions_of
from .questions import ResponseQuestion, ResponsesQuestion, Unknown
from .results import Response, Responses

_DEFAULT_RTOL = "1e-9"


def response(
    edges: Edges,
    u: Hashable,
    v: Hashable,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    split: SplitRule | None = None,
    ground: Vertices | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    bars: bool = False,
    proof: ProofOption = None,
    progress: ProgressOption = None,
) -> Response:
    """Bound R(u, v), the difference of potential when one unit enters at u and leaves at v.

    On ordinary two-pin edges it is the effective resistance. It is infinite if no path leads from
    u to v. With directed edges, or a splitting function that is not symmetric, R(v, u) may differ.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        u: where the unit enters.
        v: where it leaves.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        split: as in ``Problem``.
        ground: vertices to hold at 0, which joins them.
        rtol: the relative gap; 1e-9 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
        bars: also give ``potentials``, with proved bounds at every vertex.
        proof: a file to write the proof to, for ``verify``.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        An interval that holds R(u, v).

    Raises:
        InputError: for an unknown vertex, or edges that ``Problem`` refuses.

    Examples:
        >>> hypercert.response([[0, 1], [1, 2], [0, 2]], 0, 1, exact=True).lower
        mpq(2,3)
    """
    graph = hypergraph_of(edges, weights, vertices, split)
    accuracy = Accuracy.of(rtol, atol, exact, _DEFAULT_RTOL)
    held = positions_of(graph, ground, "ground")
    pair = vertex_position(graph, u), vertex_position(graph, v)
    return ResponseQuestion(graph, held, accuracy, pair, bool(bars)).ask(proof, progress)


def responses(
    edges: Edges,
    pairs: Iterable[tuple[Hashable, Hashable]],
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    split: SplitRule | None = None,
    ground: Vertices | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    resume: FilePath | None = None,
    proof: ProofOption = None,
    progress: ProgressOption = None,
) -> Responses:
    """The ``response`` of many pairs. One that fails says so, and loses no other.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        pairs: a list of (u, v), or a data frame of two columns.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        split: as in ``Problem``.
        ground: vertices to hold at 0, which joins them.
        rtol: the relative gap of each pair; 1e-9 by default, and 0 if only atol is given.
        atol: the absolute gap of each pair.
        exact: solve with a gap of 0, which suits only small input.
        jobs: how many local processes to use; by default one a core, if that is worth it.
        scheduler: the address of a Dask cluster to use instead.
        executor: a ``concurrent.futures.Executor`` or a Dask client to use instead.
        resume: a file that records each finished solve, so that a later call skips it.
        proof: a file to write the proof to, for ``verify``.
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
    graph = hypergraph_of(edges, weights, vertices, split)
    accuracy = Accuracy.of(rtol, atol, exact, _DEFAULT_RTOL)
    held = positions_of(graph, ground, "ground")
    ends = tuple((_end(graph, u), _end(graph, v)) for u, v in _as_pairs(pairs))
    batch = Batch(jobs, scheduler, executor, resume)
    return ResponsesQuestion(graph, held, accuracy, ends).ask(proof, progress, batch)


def _end(graph: Hypergraph, name: Hashable) -> int | Unknown:
    try:
        return vertex_position(graph, name)
    except InputError as error:
        return Unknown(name, str(error))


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
