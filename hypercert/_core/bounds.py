"""Fixed values, bounds and masses, from the forms in which users give them."""

import math
from collections.abc import Sized
from typing import Literal, TypeAlias

import numpy as np

from certify import Bound, Hypergraph, MalformedError, Vector, exact
from certify.internal import Mask, Number, Numbers, aligned, as_list, brief, in_words

from .._io import VertexValues, vertex_position, vertex_vector

PerVertex: TypeAlias = Number | VertexValues  # one number stands for every vertex
Side: TypeAlias = Literal["fixed", "at_least", "at_most"]

INFINITIES = {"-inf": -math.inf, "inf": math.inf}  # as typed
_NO_BOUND = {"fixed": None, "at_least": -math.inf, "at_most": math.inf}


def is_single(given: object) -> bool:
    return isinstance(given, str) or not np.iterable(given)


def is_list(given: object) -> bool:
    """Whether the values come in the order of the vertices, and so depend on that order."""
    return not (is_single(given) or hasattr(given, "items"))


def sized(values: Numbers, place: str) -> Sized:
    """Values that can be counted, and then read again."""
    return values if isinstance(values, Vector | np.ndarray) else as_list(values, place)


def as_mass(graph: Hypergraph, given: PerVertex | None) -> Vector | None:
    if given is None:
        return None
    if is_single(given):
        return _constant(graph.n, given, "mass")
    return vertex_vector(graph, given, "mass", missing_is_zero=True)


def as_bound(graph: Hypergraph, given: PerVertex | Bound | None, side: Side) -> Bound | None:
    """None, and the infinity on the bound's own side, mean that a vertex has no bound."""

    def absent(value: object) -> bool:
        value = INFINITIES.get(value, value) if isinstance(value, str) else value
        return value is None or (
            isinstance(value, float | np.floating) and value == _NO_BOUND[side]
        )

    if absent(given):
        return None
    if isinstance(given, Bound):
        return given
    if is_single(given):
        if side == "fixed":
            raise MalformedError(f"fixed: expected a dict of values by name, not {brief(given)}")
        return Bound(np.ones(graph.n, dtype=bool), _constant(graph.n, given, side))
    if is_list(given):
        values = as_list(given, side)
        present = np.array([not absent(value) for value in values], dtype=bool)
        values = [value if kept else 0 for value, kept in zip(values, present, strict=True)]
        return Bound(present, vertex_vector(graph, values, side, missing_is_zero=False))
    if any(absent(value) for _, value in given.items()):
        given = {name: value for name, value in given.items() if not absent(value)}
    vector = vertex_vector(graph, given, side, missing_is_zero=True)
    present = np.zeros(graph.n, dtype=bool)
    present[[vertex_position(graph, name) for name, _ in given.items()]] = True
    return Bound(present, vector)


def with_fixed(
    graph: Hypergraph, bound: Bound | None, fixed: Bound | None, side: Side
) -> Bound | None:
    """The bound, moved to the fixed value wherever there is one."""
    if bound is None or fixed is None:
        return fixed if bound is None else bound
    over, (own, held) = aligned(bound.value, fixed.value)
    outside: Mask = held < own if side == "at_least" else held > own
    for v in np.flatnonzero(outside & bound.present & fixed.present):
        raise MalformedError(
            f"vertex {brief(graph.names[v])} is fixed at {in_words(fixed.value[v])}, "
            f"but must be {side.replace('_', ' ')} {in_words(bound.value[v])}"
        )
    return Bound(bound.present | fixed.present, Vector(np.where(fixed.present, held, own), over))


def _constant(count: int, given: Number, place: str) -> Vector:
    value = exact(given.item() if isinstance(given, np.ndarray) else given, place)
    return Vector([value.numerator] * count, value.denominator, place=place)
