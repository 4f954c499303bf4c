"""Big integers, floats, and the exchange between them."""

import contextlib
import math
from dataclasses import dataclass
from typing import Any

import gmpy2
import numpy as np


def narrowed(*arrays: np.ndarray) -> tuple[np.ndarray, ...]:
    """As 64-bit integers, which are far quicker, if no sum of their entries can overflow."""
    with contextlib.suppress(OverflowError):
        short = tuple(array.astype(np.int64, copy=False) for array in arrays)
        if sum(abs(array.astype(float)).sum() for array in short) < 2.0**60:
            return short
    return tuple(array.astype(object, copy=False) for array in arrays)


def log2(value: Any) -> float:
    """Of a positive number of any size and type; −inf for 0."""
    if isinstance(value, float):
        return math.log2(value) if value > 0 else -math.inf if value == 0 else math.nan
    return float(gmpy2.log2(gmpy2.mpfr(value)))


def shifted(integers: Any, bits: int) -> Any:
    """⌊integers · 2^bits⌋."""
    return integers if bits == 0 else integers << bits if bits > 0 else integers >> -bits


def two_to(exponent: int) -> gmpy2.mpq:
    return gmpy2.mpq(1 << max(exponent, 0), 1 << max(-exponent, 0))


@dataclass(frozen=True)
class Arithmetic:
    """Floats with so many bits of mantissa."""

    bits: int = 53

    @property
    def native(self) -> bool:
        return self.bits == 53

    def scalar(self, value: Any) -> Any:
        return float(value) if self.native else gmpy2.mpfr(value)

    def zeros(self, size: int) -> np.ndarray:
        return np.zeros(size) if self.native else np.full(size, gmpy2.mpfr(0), dtype=object)

    def floats(self, integers: np.ndarray, unit: gmpy2.mpq) -> np.ndarray:
        """integers · unit. The products must be in range; the factors need not be."""
        if not self.native:
            return integers * gmpy2.mpfr(unit)
        spare = max(0, -int(log2(unit)) - 700)
        return shifted(integers, -spare).astype(float) * float(unit * two_to(spare))

    def integers(self, floats: np.ndarray, unit: gmpy2.mpq) -> np.ndarray:
        """floats / unit, to the nearest integer: 64-bit ones if all fit."""
        if not self.native:
            return np.array([int(gmpy2.rint(v)) for v in floats / gmpy2.mpfr(unit)], dtype=object)
        exponent = -int(log2(unit))
        scaled = floats * float(1 / (unit * two_to(exponent)))
        if log2(float(abs(scaled).max(initial=0))) + exponent < 62:
            return np.rint(np.ldexp(scaled, exponent)).astype(np.int64)
        mantissa, power = np.frexp(scaled)
        power = np.where(mantissa == 0, 0, power + exponent)
        spare = np.maximum(power - 62, 0)
        rounded = np.rint(np.ldexp(mantissa, power - spare)).astype(np.int64).astype(object)
        long = np.flatnonzero(spare)
        rounded[long] <<= spare[long].astype(object)
        return rounded
