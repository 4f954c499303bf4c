"""Capacities as weights. As in NetworkX, an edge that has none cannot be cut."""

import numpy as np
from gmpy2 import mpq

from certify import Vector

from .vectors import scattered


def with_infinity(finite: Vector, infinite: np.ndarray) -> tuple[Vector, mpq | None]:
    """All the weights, and that which stands for infinity: one more than the others together.

    A least cut that holds no edge of that weight is also least for the true capacities.
    """
    if not infinite.any():
        return finite, None
    tops = scattered(finite, np.flatnonzero(~infinite), len(infinite)).numerators.copy()
    tops[infinite] = large = abs(tops).sum() + int(finite.denominator)
    return Vector(tops, finite.denominator), mpq(large, finite.denominator)
