"""Big integers, floats, and the exchange between them.

An exact vector is an array of integers times one rational *unit*. Floats that stand for it are
scaled by powers of two, so that no size of number overflows them.
"""

import contextlib
import math

import gmpy2
import numpy as np
from gmpy2 import mpq

Exponents = int | np.ndarray  # of two: one for all entries, or one for each

_WORD_BITS = 61
_ONE_THREAD = 4096  # Entries, which no BLAS shares out.
_IN_RANGE = 1000  # Of a float's exponent.

_bit_lengths = np.frompyfunc(lambda integer: integer.bit_length(), 1, 1)


def narrowed(*arrays: np.ndarray) -> tuple[np.ndarray, ...]:
    """As 64-bit integers, which are far quicker, if no sum of their entries can overflow."""
    with contextlib.suppress(OverflowError):
        short = tuple(array.astype(np.int64, copy=False) for array in arrays)
        if sum(np.abs(array, dtype=float).sum() for array in short) < 2.0**60:
            return short
    return tuple(array.astype(object, copy=False) for array in arrays)


def longest(integers: np.ndarray) -> int:
    """The bits of the longest."""
    return int(abs(integers).max(initial=0)).bit_length()


def with_room(integers: np.ndarray, bits: int) -> np.ndarray:
    """In 64 bits only if each can gain so many bits, and then be added to another such."""
    if integers.dtype == object or longest(integers) + bits <= _WORD_BITS:
        return integers
    return integers.astype(object)


def multiplied(integers: np.ndarray, factor: int) -> np.ndarray:
    """Exactly. 64-bit ones stay so if they can. A factor of 1 makes no copy."""
    return integers if factor == 1 else with_room(integers, factor.bit_length()) * factor


def quotients(integers: np.ndarray, divisor: int) -> tuple[np.ndarray, np.ndarray]:
    """Rounded down, and the remainders."""
    if divisor.bit_length() > _WORD_BITS:
        integers = integers.astype(object, copy=False)
    if divisor & (divisor - 1):
        return integers // divisor, integers % divisor
    return integers >> (divisor.bit_length() - 1), integers & (divisor - 1)


def plain(integers: np.ndarray) -> np.ndarray:
    """As Python integers, which are quicker than gmpy2's at these lengths."""
    if integers.dtype != object:
        return integers.astype(object)
    return np.fromiter(map(int, integers), object, len(integers))


def log2(value: float | mpq) -> float:
    """Of a positive number of any size and type; −inf for 0."""
    if isinstance(value, float):
        return math.log2(value) if value > 0 else -math.inf if value == 0 else math.nan
    if value == 0:
        return -math.inf
    return math.log2(int(value.numerator)) - math.log2(int(value.denominator))


def dot(a: np.ndarray, b: np.ndarray) -> float:
    """Long ones avoid BLAS, whose threads would contend with ours and make results vary."""
    return float(a.dot(b) if len(a) < _ONE_THREAD else np.einsum("i,i", a, b))


def two_to(exponent: int) -> mpq:
    return mpq(1 << max(exponent, 0), 1 << max(-exponent, 0))


def common_unit(*units: mpq) -> mpq:
    """The largest unit of which each of these is a multiple."""
    tops, bottoms = zip(*((unit.numerator, unit.denominator) for unit in units), strict=True)
    return mpq(gmpy2.gcd(*tops), gmpy2.lcm(*bottoms))


def _split(integers: np.ndarray) -> tuple[np.ndarray, Exponents]:
    """Floats, and the powers of two by which they fall short of the integers."""
    try:
        return integers.astype(float), 0
    except OverflowError:
        spare = np.maximum(_bit_lengths(integers).astype(np.int64) - 64, 0)
        return (integers >> spare.astype(object)).astype(float), spare


def _scale(floats: np.ndarray, factor: float, exponent: Exponents) -> np.ndarray:
    """Multiply, in place, by a factor near 1 and by 2^exponent."""
    if isinstance(exponent, int) and abs(exponent) < _IN_RANGE:
        floats *= math.ldexp(factor, exponent)
        return floats
    floats *= factor
    return np.ldexp(floats, exponent, out=floats)


def logs(integers: np.ndarray, unit: mpq) -> np.ndarray:
    """log₂ |integers · unit|, and −inf for 0."""
    floats, spare = _split(integers)
    with np.errstate(divide="ignore"):
        return np.log2(abs(floats)) + (spare + log2(unit))


def to_floats(integers: np.ndarray, unit: mpq, exponent: Exponents = 0) -> np.ndarray:
    """integers · unit · 2^exponent. The products must be in range; the factors need not be."""
    floats, spare = _split(integers)
    whole = math.ceil(log2(unit))
    return _scale(floats, float(unit / two_to(whole)), spare + exponent + whole)


def to_integers(floats: np.ndarray, unit: mpq, exponent: Exponents = 0) -> np.ndarray:
    """floats · 2^exponent / unit, to the nearest integer: 64-bit ones if all fit."""
    whole = math.floor(log2(unit))
    scaled = floats * float(two_to(whole) / unit)
    largest = float(max(scaled.max(initial=0), -scaled.min(initial=0)))
    highest = exponent.max(initial=whole) if isinstance(exponent, np.ndarray) else exponent
    if log2(largest) + highest - whole < 62:
        return np.rint(_scale(scaled, 1.0, exponent - whole), out=scaled).astype(np.int64)
    used = np.flatnonzero(scaled)
    mantissa, power = np.frexp(scaled[used])
    power += (exponent[used] if isinstance(exponent, np.ndarray) else exponent) - whole
    spare = np.maximum(power - 62, 0)
    rounded = np.zeros(len(floats), np.int64)
    rounded[used] = np.rint(np.ldexp(mantissa, power - spare))
    if len(long := np.flatnonzero(spare)):
        rounded = rounded.astype(object)
        rounded[used[long]] <<= spare[long].astype(object)
    return rounded
