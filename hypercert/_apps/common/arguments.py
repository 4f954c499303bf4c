"""Checks of the arguments that several applications take."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Integral

from gmpy2 import mpq

import certify
from certify import Bound, Hypergraph, InputError
from certify.internal import Number, SplitRule, brief

from ..._core import with_split
from ..._io import Edges, EdgeWeights, as_hypergraph, vertex_position

Vertices = Iterable[Hashable] | Hashable  # The names of some vertices, or of one.


def only_edges(edges: Edges, *, linear: bool = False) -> Edges:
    """A ``Problem`` may stand for its hypergraph, unless a part of it would be lost in silence.

    ``linear`` says that the application has a use for the linear cost.
    """
    if isinstance(edges, certify.Problem):
        advice = "pass problem.hypergraph"
        require_plain("edges", edges.mass.bits or edges.bounded.any(), edges.cost, linear, advice)
    return edges


def require_plain(place: str, has_terms: object, cost: str, linear: bool, advice: str) -> None:
    if has_terms or (cost == "linear" and not linear):
        what = "masses or bounds, which have" if has_terms else "the linear cost, which has"
        raise InputError(
            f"{place}: this problem has {what} no meaning here; to use its edges alone, {advice}"
        )


def hypergraph_of(
    edges: Edges,
    weights: EdgeWeights | None,
    vertices: Iterable[Hashable] | None,
    split: SplitRule | None = None,
    *,
    linear: bool = False,
) -> Hypergraph:
    """The data of a question, from the arguments that every application takes."""
    return with_split(as_hypergraph(only_edges(edges, linear=linear), weights, vertices), split)


def at_zero(graph: Hypergraph, held: Sequence[int]) -> Bound:
    """Given as both bounds, it fixes these vertices at 0."""
    return Bound.at(graph.n, held, [0] * len(held))


def positive(value: Number, place: str) -> mpq:
    number = certify.exact(value, place)
    if number <= 0:
        raise InputError(f"{place}: must be positive")
    return number


def whole_number(value: object, place: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or value < 1:
        raise InputError(f"{place}: expected a whole number of at least 1, not {brief(value)}")
    return int(value)


def require_distinct(vertices: Sequence[int], place: str) -> None:
    if len(set(vertices)) < len(vertices):
        raise InputError(f"{place}: a vertex is named twice")


def positions_of(graph: Hypergraph, names: Vertices | None, place: str) -> tuple[int, ...]:
    """The positions of a collection of vertices, or of one. None means none."""
    if names is None:
        return ()
    if isinstance(names, Mapping):
        raise InputError(f"{place}: expected a list of vertices, not {brief(names)}")
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        names = [names]
    try:
        found = Counter(vertex_position(graph, name) for name in names)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    for v, count in found.items():
        if count > 1:  # Most likely a vector such as [1, 0, 0], which would be misread.
            raise InputError(
                f"{place}: the vertex {brief(graph.names[v])} is named twice; "
                "a list here holds vertices, not a value for each"
            )
    return tuple(found)
