"""Exact vectors from numbers of any type, and their places among the vertices."""

import re
from collections.abc import Callable, Sequence

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, MalformedError, Vector
from certify.internal import as_list, brief

from .names import counted


class NotFiniteError(MalformedError):
    """A value is NaN or infinite."""


NOT_FINITE = re.compile(r"[+-]?(nan(\(\w*\))?|inf|infinity|∞|1\.#\w+)", re.IGNORECASE)


class WrongLengthError(MalformedError):
    """There are too few or too many values, or a vertex has none."""


def exact_values(values: object, place: str) -> Vector:
    """Python or NumPy numbers as an exact vector, with NaN and infinity told from other faults."""
    if isinstance(values, Vector):
        return values
    listed = values if type(values) is np.ndarray and values.ndim == 1 else as_list(values, place)
    try:
        return Vector(listed, place=place)
    except MalformedError:
        for i, value in enumerate(listed):
            spelled = isinstance(value, str | float | np.floating)
            if value is None or (spelled and NOT_FINITE.fullmatch(str(value))):
                raise NotFiniteError(f"{place}[{i}]: {value} is not a finite number") from None
        raise


def taken(vector: Vector, selection: np.ndarray) -> Vector:
    return Vector(vector.numerators[selection], vector.denominator)


def scattered(vector: Vector, places: Sequence[int] | np.ndarray, size: int) -> Vector:
    """The vector of that size that has the values at the places, and 0 elsewhere."""
    numerators = np.zeros(size, dtype=object)
    numerators[np.asarray(places, dtype=np.int64)] = vector.numerators
    return Vector(numerators, vector.denominator)


def require_one_each(graph: Hypergraph, count: int, place: str = "") -> None:
    if count != graph.n:
        vertices = counted(graph.n, "vertex", "vertices")
        raise WrongLengthError(f"{place}{counted(count, 'value')}, for {vertices}")


def placed(
    graph: Hypergraph,
    vector: Vector,
    vertices: Sequence[int] | np.ndarray,
    missing_is_zero: bool,
    place: str = "",
) -> Vector:
    """The vector over all vertices, from the values of distinct ones."""
    if len(vertices) < graph.n and not missing_is_zero:
        given = set(vertices)
        first = next(v for v in range(graph.n) if v not in given)
        raise WrongLengthError(
            f"{place}no value for the vertex {brief(graph.names[first])} "
            f"({graph.n - len(given):,} of {graph.n:,} are missing)"
        )
    return scattered(vector, vertices, graph.n)


def exact_items(values: Sequence[object] | np.ndarray, place: Callable[[int], str]) -> Vector:
    """The same as ``exact_values``, where each value has a place of its own."""
    try:
        return exact_values(values, "values")
    except MalformedError:
        for i, value in enumerate(values):
            try:
                exact_values([value], "")
            except MalformedError as error:
                raise type(error)(f"{place(i)}: {str(error).partition(': ')[2]}") from None
        raise


def with_infinity(finite: Vector, infinite: np.ndarray) -> tuple[Vector, mpq | None]:
    """Capacities as weights, and that which stands for infinity: one more than all the others.

    A least cut that holds no edge of that weight is also least for the true capacities.
    """
    if not infinite.any():
        return finite, None
    tops = scattered(finite, np.flatnonzero(~infinite), len(infinite)).numerators.copy()
    tops[infinite] = large = abs(tops).sum() + int(finite.denominator)
    return Vector(tops, finite.denominator), mpq(large, finite.denominator)
