"""Arrays of doubles, or of *long* floats (MPFR's), which the same formulas serve."""

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq

long = np.frompyfunc(
    mpfr, 1, 1
)  # Doubles are taken as they are; the rest at the present precision.
_roots = np.frompyfunc(gmpy2.sqrt, 1, 1)
_exponents = np.frompyfunc(gmpy2.get_exp, 1, 1)
_integers = np.frompyfunc(int, 1, 1)


def root(values: np.ndarray) -> np.ndarray:
    return _roots(values) if values.dtype == object else np.sqrt(values)


def reals(integers: np.ndarray, unit: mpq) -> np.ndarray:
    """integers · unit, as long floats."""
    return integers * np.array(mpfr(unit), object)


def integers(values: np.ndarray, unit: mpq) -> np.ndarray:
    """values / unit, to the nearest integer."""
    return _integers(values.astype(object) * np.array(mpfr(1 / unit), object))


def exponents(values: np.ndarray) -> np.ndarray:
    """log₂ of each positive value, rounded up."""
    return (_exponents(values) if values.dtype == object else np.frexp(values)[1]).astype(np.int64)


def log2(value: float | mpfr) -> float:
    """Of the size of a float of either kind; −inf for 0."""
    return float(gmpy2.log2(abs(mpfr(value, 53))))


def totals(places: np.ndarray, values: np.ndarray, length: int) -> np.ndarray:
    """The sum of the values at each place."""
    sums = np.zeros(length, values.dtype)
    np.add.at(sums, places, values)
    return sums


def net(values: np.ndarray, high: np.ndarray, low: np.ndarray, length: int) -> np.ndarray:
    """What each place sends out, if the values run from ``high`` to ``low``."""
    sums = totals(high, values, length)
    np.subtract.at(sums, low, values)
    return sums
