"""Rounding in 64-bit integers, against fractions, on both sides of where they would wrap round."""

from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

from certify import Problem
from hypercert_solver.numbers import multiplied, quotients
from hypercert_solver.rounding import centred

LENGTHS = [0, 20, 40, *range(52, 64)]


@pytest.mark.parametrize("factor", [1, 3, 1024, 2**61 - 1, 2**63, 3**50])
def test_products_and_quotients_are_exact(factor):
    for bits in LENGTHS:
        values = [2**bits - 1, 1 - 2**bits, 0]
        assert multiplied(np.array(values), factor).tolist() == [v * factor for v in values]
        found = [part.tolist() for part in quotients(np.array(values), factor)]
        assert list(zip(*found, strict=True)) == [divmod(v, factor) for v in values]


@pytest.mark.parametrize("parts", [1, 2])
@pytest.mark.parametrize("weight", [2, 2**9 - 1, 2**70])
def test_centring_is_exact(weight, parts):
    edges = [edge for k in range(0, 3 * parts, 3) for edge in ([k, k + 1], [k + 1, k + 2])]
    problem = Problem(edges, [0] * 3 * parts, [weight, 1] * parts)
    for bits in LENGTHS:
        x = [2**bits - 1, 2**bits - 2, 1 - 2**bits]
        mean = Fraction(weight * x[0] + (weight + 1) * x[1] + x[2], 2 * weight + 2)
        found = centred(problem, np.array(x * parts), mpq(3, 8))
        assert list(found) == [(value - mean) * Fraction(3, 8) for value in x] * parts
