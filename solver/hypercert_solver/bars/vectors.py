"""Exact vectors, brought to where they can be added and compared."""

import math

import numpy as np

from certify import Vector


def over_one_denominator(*vectors: Vector) -> tuple[int, list[np.ndarray]]:
    over = math.lcm(*(int(vector.denominator) for vector in vectors))
    factors = [over // int(vector.denominator) for vector in vectors]
    return over, [
        vector.numerators * factor if factor > 1 else vector.numerators
        for vector, factor in zip(vectors, factors, strict=True)
    ]
