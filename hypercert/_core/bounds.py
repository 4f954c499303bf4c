"""Fixed values, bounds and masses, from the forms in which users give them."""

import math
from collections.abc import Hashable, Mapping
from typing import Literal, TypeAlias, cast

import numpy as np

from certify import Bound, Hypergraph, MalformedError, Vector, exact
from certify.internal import Mask, Number, aligned, as_list, brief, in_words

from .._io import VertexValues, vertex_position, vertex_vector

PerVertex: TypeAlias = Number | VertexValues  # one number stands for every vertex
# A Series has all that is used here of a Mapping.
Form: TypeAlias = Number | list[Number] | Vector | Mapping[Hashable, Number] | Bound | None
Side: TypeAlias = Literal["fixed", "at_least", "at_most"]

INFINITIES = {"-inf": -math.inf, "inf": math.inf}  # as typed
_NO_BOUND = {"fixed": None, "at_least": -math.inf, "at_most": math.inf}


def is_ordered(given: object) -> bool:
    """Whether the values come in the order of the vertices, and so depend on that order."""
    return np.iterable(given) and not isinstance(given, str) and not hasattr(given, "items")


def form_of(given: PerVertex | Bound | None, place: str) -> Form:
    """The same values, with any array, tuple or iterator made a list."""
    if isinstance(given, np.ndarray):
        given = (given.ravel() if given.ndim == 2 and 1 in given.shape else given).tolist()
    if is_ordered(given) and not isinstance(given, Vector):
        return as_list(given, place)
    return cast(Form, given)


def as_mass(graph: Hypergraph, given: Form) -> Vector | None:
    if given is None:
        return None
    if isinstance(given, list | Vector) or hasattr(given, "items"):
        return vertex_vector(graph, cast(VertexValues, given), "mass", missing_is_zero=True)
    return _constant(graph.n, cast(Number, given), "mass")


def as_bound(graph: Hypergraph, given: Form, side: Side) -> Bound | None:
    """None, and the infinity on the bound's own side, mean that a vertex has no bound."""

    def absent(value: object) -> bool:
        value = INFINITIES.get(value, value) if isinstance(value, str) else value
        return value is None or (
            isinstance(value, float | np.floating) and value == _NO_BOUND[side]
        )

    if isinstance(given, Bound):
        return given
    if isinstance(given, list | Vector):
        present = np.array([not absent(value) for value in given], dtype=bool)
        values = [value if kept else 0 for value, kept in zip(given, present, strict=True)]
        return Bound(present, vertex_vector(graph, values, side, missing_is_zero=False))
    if hasattr(given, "items"):
        named = cast(Mapping[Hashable, Number], given)
        if any(absent(value) for _, value in named.items()):
            named = {name: value for name, value in named.items() if not absent(value)}
        vector = vertex_vector(graph, named, side, missing_is_zero=True)
        present = np.zeros(graph.n, dtype=bool)
        present[[vertex_position(graph, name) for name, _ in named.items()]] = True
        return Bound(present, vector)
    if given is None or absent(given):
        return None
    if side == "fixed":
        raise MalformedError(f"fixed: expected a dict of values by name, not {brief(given)}")
    return Bound(np.ones(graph.n, dtype=bool), _constant(graph.n, given, side))


def with_fixed(
    graph: Hypergraph, bound: Bound | None, fixed: Bound | None, side: Side
) -> Bound | None:
    """The bound, moved to the fixed value wherever there is one."""
    if bound is None or fixed is None:
        return fixed if bound is None else bound
    over, (own, held) = aligned(bound.value, fixed.value)
    outside: Mask = held < own if side == "at_least" else held > own
    for v in np.flatnonzero(outside & bound.present & fixed.present).tolist():
        raise MalformedError(
            f"vertex {brief(graph.names[v])} is fixed at {in_words(fixed.value[v])}, "
            f"but must be {side.replace('_', ' ')} {in_words(bound.value[v])}"
        )
    return Bound(bound.present | fixed.present, Vector(np.where(fixed.present, held, own), over))


def only_where(bound: Bound | None, among: Mask) -> Bound | None:
    if bound is None or not (present := bound.present & among).any():
        return None
    return bound if np.array_equal(present, bound.present) else Bound(present, bound.value)


def _constant(count: int, given: Number, place: str) -> Vector:
    value = exact(given, place)
    return Vector([value.numerator] * count, value.denominator, place=place)
