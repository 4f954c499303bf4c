"""Checks of the arguments that several applications take."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral

from gmpy2 import mpq

import certify
from certify import Bound, Hypergraph, InputError
from certify.internal import Number, brief

from ..._io import Edges, vertex_position

Vertices = Iterable[Hashable] | Hashable  # The names of some vertices, or of one.


def only_edges(edges: Edges) -> Edges:
    """A ``Problem`` may stand for its hypergraph, unless that would drop masses or bounds."""
    if isinstance(edges, certify.Problem) and (edges.mass.bits or edges.bounded.any()):
        raise InputError(
            "edges: this problem has masses or bounds, which have no meaning here; "
            "to use its edges alone, pass problem.hypergraph"
        )
    return edges


def at_zero(graph: Hypergraph, held: list[int]) -> Bound:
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


def positions_of(graph: Hypergraph, names: Vertices | None, place: str) -> list[int]:
    """The positions of a collection of vertices, or of one. None means none."""
    if names is None:
        return []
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
    return list(found)
