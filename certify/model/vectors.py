"""Exact vectors: big integers over one denominator, in NumPy arrays of objects."""

import math
from collections.abc import Iterator, Mapping, Set
from numbers import Integral
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from .errors import MalformedError, brief
from .numbers import exact
from .size_limits import SHORT_BITS, require_room, require_within

_GROWTH_COST = 8  # Bits that a file does not spell out count this often towards total_bits.


class Frozen:
    """What was validated must not change: attributes are set once, and arrays are read-only."""

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.__dict__ or hasattr(type(self), name):
            self.__delattr__(name)
        self.__dict__[name] = frozen(value) if type(value) is np.ndarray else value

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__}.{name} cannot change: build a new one")

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickling and copying make arrays writable again."""
        vars(self).update({k: frozen(v) if type(v) is np.ndarray else v for k, v in state.items()})


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def as_list(values: Any, place: str) -> list[Any]:
    """The items of an ordered collection. Text, mappings and tables would be misread as one."""
    if isinstance(values, np.ndarray) and values.dtype.kind not in "mM":  # Times become integers.
        values = values.tolist()
    unordered = isinstance(values, (str, bytes, bytearray, Mapping, Set))
    if unordered or hasattr(values, "columns") or not hasattr(values, "__iter__"):
        raise MalformedError(f"{place}: expected a list, not {brief(values)}")
    return list(values)


def positions(values: Any, place: str) -> np.ndarray:
    """A read-only array of integers in [0, 2⁶²). NumPy would wrap a negative one round."""
    if not (type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind in "iu"):
        values = as_list(values, place)
        if not set(map(type, values)) <= {int}:
            for i, value in enumerate(values):
                if not isinstance(value, Integral) or isinstance(value, (bool, np.timedelta64)):
                    raise MalformedError(f"{place}[{i}]: {brief(value)} is not a position")
        values = np.fromiter(values, object)
    if len(values) and (values.min() < 0 or values.max() >= 2**62):
        i = int(np.argmax((values < 0) | (values >= 2**62)))
        raise MalformedError(f"{place}[{i}]: position {brief(int(values[i]))} is out of range")
    return frozen(values.astype(np.int64))


def sums(index: np.ndarray, values: np.ndarray, size: int) -> np.ndarray:
    """For each position below size, the exact sum of the values that have that index."""
    totals = np.zeros(size, dtype=object)
    np.add.at(totals, index, values)
    return totals


def _over_common_denominator(values: list[Any], place: str) -> tuple[list[Any], mpz]:
    """A short text can stand for a long number, and one denominator lengthens all the others."""
    ratios, common, growth = [], mpz(1), 0
    for i, value in enumerate(values):
        number = exact(value, f"{place}[{i}]")
        top, bottom = number.numerator, number.denominator
        ratios.append((top, bottom))
        if top.bit_length() > SHORT_BITS:  # Now, before the other long ones are expanded.
            require_room(len(values), place, top.bit_length())
        common = gmpy2.lcm(common, bottom)
        given = 4 * len(value) if isinstance(value, str) else top.bit_length() + bottom.bit_length()
        growth += top.bit_length() - given - SHORT_BITS
        require_within("total_bits", _GROWTH_COST * (growth + (i + 1) * common.bit_length()), place)
    return [top * (common // bottom) for top, bottom in ratios], common


class Vector(Frozen):
    """An immutable sequence of exact rationals: each of ``values``, divided by ``over``.

    >>> list(Vector([1, "0.5"], over=3))
    [mpq(1,3), mpq(1,6)]
    """

    numerators: np.ndarray  # of int, or of mpz if they are long: gmpy2 multiplies those faster
    denominator: mpz
    bits: int  # of the longest numerator

    def __init__(self, values: Any, over: Any = 1, *, place: str = "vector") -> None:
        divisor = exact(over, f"{place}.over")
        if divisor <= 0:
            raise MalformedError(f"{place}.over: must be positive")
        values, common = as_list(values, place), mpz(1)
        if not set(map(type, values)) <= {int, mpz}:
            values, common = _over_common_denominator(values, place)
        require_room(_GROWTH_COST * len(values), place, divisor.denominator.bit_length())
        if (scale := divisor.denominator) != 1:
            values = [value * scale for value in values]
        self.bits = max(max(values, default=0), -min(values, default=0)).bit_length()
        require_room(len(values), place, self.bits)
        self.numerators = np.fromiter(map(mpz if self.bits > SHORT_BITS else int, values), object)
        self.denominator = common * divisor.numerator

    @property
    def longest(self) -> int:
        """The bits of the longest numerator or the denominator."""
        return max(self.bits, self.denominator.bit_length())

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return Vector(self.numerators[index], self.denominator)
        return mpq(self.numerators[index], self.denominator)

    def __iter__(self) -> Iterator[mpq]:
        return (mpq(top, self.denominator) for top in self.numerators)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vector | list | tuple) and list(self) == list(other)

    def __repr__(self) -> str:
        shown = [str(value) for value in self[:8]] + ["..."] * (len(self) > 8)
        return f"Vector([{', '.join(shown)}])"

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        return np.array(list(self), dtype=object) if dtype == np.object_ else self.floats()

    def floats(self) -> np.ndarray:
        """The nearest floats, ±inf past their range. For callers: no check uses them."""
        bottom = int(self.denominator)
        return np.array([nearest_float(int(top), bottom) for top in self.numerators], dtype=float)


def nearest_float(top: int, bottom: int) -> float:
    try:
        return top / bottom
    except OverflowError:
        return math.inf if top > 0 else -math.inf


def as_vector(values: Any, place: str) -> Vector:
    return values if isinstance(values, Vector) else Vector(values, place=place)


def require_length(vector: Vector, length: int, place: str, unit: str) -> None:
    if len(vector) != length:
        raise MalformedError(f"{place}: has {len(vector)} values, for {length} {unit}")


def first_repeat(edge: np.ndarray, vertex: np.ndarray) -> int | None:
    """An index at which an earlier (edge, vertex) comes again, if there is one."""
    order = np.lexsort((vertex, edge))
    again = (np.diff(edge[order]) == 0) & (np.diff(vertex[order]) == 0)
    return int(order[1:][again].min()) if again.any() else None


class PinVector(Frozen):
    """Exact values at (edge, vertex) pairs, as three lists of one length. Absent pairs are 0."""

    def __init__(self, edge: Any, vertex: Any, value: Any, *, place: str = "eta") -> None:
        self.edge = positions(edge, f"{place}.edge")
        self.vertex = positions(vertex, f"{place}.vertex")
        self.value = as_vector(value, f"{place}.value")
        if not len(self.edge) == len(self.vertex) == len(self.value):
            raise MalformedError(
                f"{place}: edge, vertex and value have {len(self.edge)}, {len(self.vertex)} "
                f"and {len(self.value)} entries"
            )
        if (i := first_repeat(self.edge, self.vertex)) is not None:
            raise MalformedError(
                f"{place}: entry {i} repeats edge {self.edge[i]}, vertex {self.vertex[i]}"
            )

    def __len__(self) -> int:
        return len(self.edge)
