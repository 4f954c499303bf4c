"""Splitting functions: a set that holds t of an edge's k pins cuts it by g(t).

A *split* is the vector g(1), …, g(k − 1). g(0) and g(k) are 0.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

import gmpy2
import numpy as np
from gmpy2 import mpz

from .aliases import Number, Numbers
from .arrays import as_list
from .errors import MalformedError, brief
from .numbers import exact
from .size_limits import require_room
from .vectors import Vector, as_vector

SplitRule: TypeAlias = Number | Callable[[int, int], Number]  # "star", "clique", N or g(t, k)


def as_split(values: Numbers, place: str) -> Vector:
    """Refuse a g that is not positive and concave."""
    g = as_vector(values, place)
    for i in np.flatnonzero(g.numerators <= 0):
        raise MalformedError(f"{place}: g({i + 1}) must be positive")
    for i in np.flatnonzero(np.diff(np.concatenate(([0], g.numerators, [0])), 2) > 0):
        raise MalformedError(
            f"{place}: g must be concave, and g({i + 1}) is below the mean of its neighbours"
        )
    return g


def as_splits(splits: Iterable[Numbers], places: int) -> tuple[tuple[Vector, ...], mpz]:
    """Valid splits, and their common denominator, which is used at so many places."""
    valid = tuple(as_split(g, f"splits[{i}]") for i, g in enumerate(as_list(splits, "splits")))
    over = mpz(1)
    for g in valid:
        over = gmpy2.lcm(over, g.denominator)
        require_room(places + len(valid), "splits", over.bit_length() + g.bits)
    return valid, over


def rule_by_size(rule: SplitRule) -> Callable[[int], Vector]:
    """What gives the split of an edge of k pins."""
    if callable(rule):
        return lambda k: as_split([rule(t, k) for t in range(1, k)], f"split, for {k} pins")
    if isinstance(rule, str) and rule == "clique":
        return lambda k: Vector([t * (k - t) for t in range(1, k)], k - 1)
    if isinstance(rule, str) and rule == "star":
        return lambda k: Vector([min(t, k - t) for t in range(1, k)])
    try:
        most = exact(rule, "split")
    except MalformedError:
        most = 0
    if most < 1:
        raise MalformedError(
            f"split: expected star, clique or a number from 1 up, not {brief(rule)}"
        )
    return lambda k: Vector([min(t, k - t, most) for t in range(1, k)])
