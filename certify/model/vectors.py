"""Exact vectors: big integers over one denominator, in NumPy arrays of objects."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, Protocol

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import DTypeLike

from .aliases import Floats, Integers, Mask, Number, Numbers, Positions, Words
from .arrays import (
    Frozen,
    as_mask,
    first_repeat,
    frozen,
    longest_bits,
    over_one_denominator,
    positions,
    require_below,
    short_integer_bits,
    times,
)
from .display import nearest_float, short
from .errors import MalformedError
from .numbers import exact
from .size_limits import GROWTH_COST, SHORT_BITS, require_room

_WORD_BITS = 62


class Vector(Frozen):
    """An immutable sequence of exact rationals. Its items are gmpy2's ``mpq``.

    Args:
        values: numbers in order, each read as by ``exact``.
        over: a positive number that divides them all.
        place: what an error message calls the vector.

    Raises:
        MalformedError: for what is not an ordered collection of finite numbers.
        LimitError: if the numbers are too long.

    Examples:
        >>> certify.Vector([1, "0.5"], over=3)
        Vector([1/3, 1/6])
    """

    denominator: mpz
    bits: int  # of the longest numerator

    def __init__(self, values: Numbers, over: Number = 1, *, place: str = "vector") -> None:
        divisor = exact(over, f"{place}.over")
        if divisor <= 0:
            raise MalformedError(f"{place}.over: must be positive")
        if divisor.denominator == 1 and (bits := short_integer_bits(values)) is not None:
            self._hold(np.array(values), bits, divisor.numerator)
            return
        tops, common = over_one_denominator(values, place)
        require_room(GROWTH_COST * len(tops), place, divisor.denominator.bit_length())
        if divisor.denominator != 1:
            tops = times(tops.astype(object), divisor.denominator)
        bits = longest_bits(tops)
        require_room(len(tops), place, bits)
        if tops.dtype == object:
            tops = np.fromiter(map(mpz if bits > SHORT_BITS else int, tops), object)
        else:
            tops = tops.astype(np.int64 if bits <= _WORD_BITS else object)
        self._hold(tops, bits, common * divisor.numerator)

    def _hold(self, tops: Words, bits: int, denominator: mpz) -> None:
        """The numerators have two forms. The other is made from this one if it is asked for."""
        vars(self)["numerators" if tops.dtype == object else "_words"] = frozen(tops)
        self._length, self.bits, self.denominator = len(tops), bits, denominator

    @cached_property
    def numerators(self) -> Integers:
        """An array of int, or of mpz if they are long: gmpy2 multiplies those faster."""
        return frozen(self._words.astype(object))

    @cached_property
    def _words(self) -> Words:
        tops = self.numerators
        return frozen(tops.astype(np.int64)) if self.bits <= _WORD_BITS else tops

    @property
    def longest(self) -> int:
        """The bits of the longest numerator or the denominator."""
        return max(self.bits, self.denominator.bit_length())

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: int | np.integer | slice) -> mpq:
        if isinstance(index, slice):
            return Vector(self.numerators[index], self.denominator)
        return mpq(self.numerators[index], self.denominator)

    def __iter__(self) -> Iterator[mpq]:
        return (mpq(top, self.denominator) for top in self.numerators)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vector | list | tuple) and list(self) == list(other)

    def __repr__(self) -> str:
        shown = [short(value) for value in self[:8]] + ["..."] * (len(self) > 8)
        return f"Vector([{', '.join(shown)}])"

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        return np.array(list(self), dtype=object) if dtype == np.object_ else self.floats()

    def floats(self) -> Floats:
        """The nearest floats, ±inf past their range. For callers: no check uses them."""
        bottom = int(self.denominator)
        if self.bits <= 53 and bottom < 2**1023 and float(bottom) == bottom:  # Both are doubles.
            return self._words / float(bottom)
        if self.bits < 1024:  # No quotient can overflow.
            return (self.numerators / bottom).astype(float)
        return np.array([nearest_float(int(top), bottom) for top in self.numerators])


def words(vector: Vector) -> Words:
    """Its numerators, in 64 bits if the difference of any two fits. Other arithmetic could wrap."""
    return vector._words


def as_vector(values: Numbers, place: str) -> Vector:
    return values if isinstance(values, Vector) else Vector(values, place=place)


def aligned(*vectors: "Fractions") -> tuple[mpz, list[Integers]]:
    """A common denominator, and each vector's numerators over it."""
    over = gmpy2.lcm(*(vector.denominator for vector in vectors))
    return over, [times(vector.numerators, over // vector.denominator) for vector in vectors]


def difference(a: Vector, b: Vector, at: Positions) -> tuple[Integers, mpz]:
    """a − b at some positions, as numerators and their denominator."""
    tops = times(a.numerators[at], b.denominator) - times(b.numerators[at], a.denominator)
    return tops, a.denominator * b.denominator


class Fractions(Protocol):
    """Integers over one denominator, in a Vector or not."""

    @property
    def numerators(self) -> Integers: ...

    @property
    def denominator(self) -> mpz: ...


class Scaled(NamedTuple):
    """An intermediate result, which needs none of a Vector's validation."""

    numerators: Integers
    denominator: mpz


def inner(a: Fractions, b: Fractions, among: Mask | slice = slice(None)) -> mpq:
    """Σ a_i b_i, over all positions or some."""
    return mpq(np.dot(a.numerators[among], b.numerators[among]), a.denominator * b.denominator)


def require_length(vector: Vector, length: int, place: str, unit: str) -> None:
    if len(vector) != length:
        raise MalformedError(f"{place}: has {len(vector)} values, for {length} {unit}")


class PinVector(Frozen):
    """Exact values at (edge, vertex) pairs, such as the currents η. An absent pair has 0.

    Args:
        edge: the position of each entry's edge.
        vertex: the position of each entry's vertex.
        value: each entry's number.
        place: what an error message calls the vector.

    Raises:
        MalformedError: if the three differ in length, or a pair is repeated.

    Examples:
        >>> certify.PinVector([0, 0], [0, 1], [1, -1])
        <PinVector of 2 entries>
    """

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
        return len(self.value)

    def __repr__(self) -> str:
        return f"<PinVector of {len(self)} entries>"


class Bound(Frozen):
    """A bound on x from one side, which only some vertices may have.

    Args:
        present: for each vertex, whether it has the bound.
        value: for each vertex, its bound. Where there is none, 0 is kept instead.
        place: what an error message calls the bound.

    Raises:
        MalformedError: if the two differ in length.

    Examples:
        >>> certify.Bound([True, False], ["1/3", 7]).value
        Vector([1/3, 0])
    """

    def __init__(self, present: Iterable[bool], value: Numbers, *, place: str = "bound") -> None:
        value = as_vector(value, f"{place}.value")
        self.present = as_mask(present, len(value), f"{place}.present")
        if value.bits and not self.present.all():
            tops = np.where(self.present, value.numerators, 0)
            value = Vector(tops, value.denominator, place=f"{place}.value")
        self.value = value

    @staticmethod
    def at(n: int, vertex: Iterable[int], value: Numbers, *, place: str = "bound") -> "Bound":
        """The bound that holds at the listed positions, among n vertices."""
        vertex, value = positions(vertex, f"{place}.vertex"), as_vector(value, f"{place}.value")
        require_length(value, len(vertex), f"{place}.value", "vertices")
        require_below(vertex, n, f"{place}.vertex")
        counts = np.bincount(vertex, minlength=n)
        for v in np.flatnonzero(counts > 1):
            raise MalformedError(f"{place}.vertex: position {v} is repeated")
        tops = np.zeros(n, dtype=object)
        tops[vertex] = value.numerators
        return Bound(counts.astype(bool), Vector(tops, value.denominator, place=place))

    def __repr__(self) -> str:
        return f"<Bound on {np.count_nonzero(self.present)} of {len(self.present)} vertices>"
