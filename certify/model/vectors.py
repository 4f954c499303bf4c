"""Exact vectors: big integers over one denominator, in NumPy arrays of objects."""

import math
from collections.abc import Iterable, Iterator

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import DTypeLike

from .aliases import Floats, Integers, Number, Numbers
from .arrays import Frozen, as_list, first_repeat, positions
from .errors import MalformedError
from .numbers import exact
from .size_limits import SHORT_BITS, require_room, require_within

_GROWTH_COST = 8  # Bits that a file does not spell out count this often towards total_bits.


def _over_common_denominator(values: list[Number], place: str) -> tuple[list[mpz], mpz]:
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

    numerators: Integers  # of int, or of mpz if they are long: gmpy2 multiplies those faster
    denominator: mpz
    bits: int  # of the longest numerator

    def __init__(self, values: Numbers, over: Number = 1, *, place: str = "vector") -> None:
        divisor = exact(over, f"{place}.over")
        if divisor <= 0:
            raise MalformedError(f"{place}.over: must be positive")
        tops, common = as_list(values, place), mpz(1)
        if not set(map(type, tops)) <= {int, mpz}:
            tops, common = _over_common_denominator(tops, place)
        require_room(_GROWTH_COST * len(tops), place, divisor.denominator.bit_length())
        if (scale := divisor.denominator) != 1:
            tops = [top * scale for top in tops]
        self.bits = max(max(tops, default=0), -min(tops, default=0)).bit_length()
        require_room(len(tops), place, self.bits)
        self.numerators = np.fromiter(map(mpz if self.bits > SHORT_BITS else int, tops), object)
        self.denominator = common * divisor.numerator

    @property
    def longest(self) -> int:
        """The bits of the longest numerator or the denominator."""
        return max(self.bits, self.denominator.bit_length())

    def numerators_over(self, over: mpz) -> Integers:
        """The numerators of the same values over a multiple of the denominator."""
        return self.numerators * int(over // self.denominator)

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, index: int | np.integer | slice) -> mpq:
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

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        return np.array(list(self), dtype=object) if dtype == np.object_ else self.floats()

    def floats(self) -> Floats:
        """The nearest floats, ±inf past their range. For callers: no check uses them."""
        bottom = int(self.denominator)
        return np.array([nearest_float(int(top), bottom) for top in self.numerators], dtype=float)


def nearest_float(top: int, bottom: int) -> float:
    try:
        return top / bottom
    except OverflowError:
        return math.inf if top > 0 else -math.inf


def as_vector(values: Numbers, place: str) -> Vector:
    return values if isinstance(values, Vector) else Vector(values, place=place)


def aligned(*vectors: Vector) -> tuple[mpz, list[Integers]]:
    """A common denominator, and each vector's numerators over it."""
    over = gmpy2.lcm(*(vector.denominator for vector in vectors))
    return over, [vector.numerators_over(over) for vector in vectors]


def require_length(vector: Vector, length: int, place: str, unit: str) -> None:
    if len(vector) != length:
        raise MalformedError(f"{place}: has {len(vector)} values, for {length} {unit}")


class PinVector(Frozen):
    """Exact values at (edge, vertex) pairs, as three lists of one length. Absent pairs are 0."""

    def __init__(
        self, edge: Iterable[int], vertex: Iterable[int], value: Numbers, *, place: str = "eta"
    ) -> None:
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
