"""x and its value as solvers really give them, from Python objects and from files."""

import os
from collections.abc import Hashable, Mapping, Set
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq

from certify import InputError, MalformedError, PinVector, Problem, Vector
from certify.internal import (
    FilePath,
    Number,
)

from .._io import (
    Input,
    NotFiniteError,
    Snapshot,
    VertexValues,
    WrongLengthError,
    exact_values,
    label,
    read_numbers,
    read_values,
    read_vertex_set,
    vertex_position,
    vertex_vector,
)
from .._read_options import ReadOptions
from .cuts import is_cut

Potential: TypeAlias = VertexValues | Set[Hashable] | FilePath | None


@dataclass(frozen=True)
class Unusable:
    """An answer that was read, but is no vector of the problem's shape. That is no input error."""

    condition: str
    reason: str


@dataclass(frozen=True)
class Answer:
    """What a solver returned, once it is read. ``value`` is what it takes P(x) to be."""

    x: Vector | Unusable
    eta: PinVector | Unusable | None = None
    value: mpq | Unusable | None = None


def as_potential(
    problem: Problem, x: Potential | Snapshot, options: ReadOptions | None = None
) -> Vector | Unusable:
    """x from an object or a path."""
    if x is None:  # What CVXPY leaves behind when it fails.
        return Unusable("x_length", "x is None")
    if isinstance(x, Set):
        return as_set(problem, x)
    try:
        if isinstance(x, str | os.PathLike | Snapshot):
            return read_values(x, problem.hypergraph, missing_is_zero=False, options=options)
        if is_cut(problem):
            x = _truths_as_numbers(x)
        return vertex_vector(problem.hypergraph, x, "x", missing_is_zero=False)
    except NotFiniteError as error:
        return Unusable("x_finite", str(error))
    except WrongLengthError as error:
        return Unusable("x_length", str(error))


def as_set(
    problem: Problem, members: Set[Hashable] | Input, options: ReadOptions | None = None
) -> Vector:
    """The x that is 1 on a set of vertices, from their names or a file of them."""
    graph, x = problem.hypergraph, np.zeros(problem.n, dtype=int)
    if not is_cut(problem):
        raise InputError(
            "a set answers only a least cut: the linear cost, no mass, and bounds of 0 or 1"
        )
    if isinstance(members, Set):
        x[[vertex_position(graph, name) for name in members]] = 1
    else:
        x[read_vertex_set(members, graph, options)] = 1
    return Vector(x)


def _truths_as_numbers(x: Any) -> Any:
    if getattr(x, "dtype", None) == np.bool_:
        return x.astype(int)
    if isinstance(x, Mapping):
        return dict(zip(x, _truths_as_numbers(list(x.values())), strict=True))
    if isinstance(x, list | tuple) and all(isinstance(item, bool | np.bool_) for item in x):
        return list(map(int, x))
    return x


def as_value(value: Number | None) -> mpq | Unusable | None:
    try:
        return None if value is None else exact_values([value], "value")[0]
    except NotFiniteError:
        return Unusable("value", f"the value claimed is {value}")


def read_value(file: Input, options: ReadOptions | None = None) -> mpq | Unusable:
    try:
        numbers = read_numbers(file, options)
    except NotFiniteError as error:
        return Unusable("value", str(error))
    if len(numbers) != 1:
        raise MalformedError(f"{label(file)}: expected one number, the value claimed")
    return numbers[0]
