"""Read-only arrays of positions and of big integers, and objects that never change."""

from collections.abc import Mapping, Set
from numbers import Integral
from typing import Any, TypeVar

import gmpy2
import numpy as np
from gmpy2 import mpz

from .aliases import Floats, Integers, Mask, Number, Numbers, Positions, Words
from .errors import MalformedError, brief
from .numbers import exact
from .size_limits import GROWTH_COST, SHORT_BITS, require_room, require_within

Array = TypeVar("Array", bound=np.ndarray)


class Frozen:
    """What was validated must not change: attributes are set once, and arrays are read-only."""

    def __setattr__(self, name: str, value: object) -> None:
        if name in self.__dict__ or hasattr(type(self), name):
            self.__delattr__(name)
        self.__dict__[name] = frozen(value) if type(value) is np.ndarray else value

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__}.{name} cannot change: build a new one")

    def __setstate__(self, state: dict[str, object]) -> None:
        """Pickling and copying make arrays writable again."""
        vars(self).update({k: frozen(v) if type(v) is np.ndarray else v for k, v in state.items()})


def frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def as_list(values: object, place: str) -> list[Any]:
    """The items of an ordered collection. Text, mappings and tables would be misread as one."""
    if isinstance(values, np.ndarray) and values.dtype.kind not in "mM":  # Times become integers.
        values = values.tolist()
    unordered = isinstance(values, (str, bytes, bytearray, Mapping, Set))
    if unordered or hasattr(values, "columns") or not hasattr(values, "__iter__"):
        raise MalformedError(f"{place}: expected a list, not {brief(values)}")
    return list(values)


def _kind(values: object) -> str | None:
    """NumPy's letter for the items of a plain, flat array. A masked array is not plain."""
    return values.dtype.kind if type(values) is np.ndarray and values.ndim == 1 else None


def positions(values: object, place: str, least: int = 0) -> Positions:
    """An array of integers in [least, 2⁶²). NumPy would wrap a negative one round."""
    if _kind(values) not in ("i", "u"):
        values = as_list(values, place)
        if not set(map(type, values)) <= {int}:
            for i, value in enumerate(values):
                if not isinstance(value, Integral) or isinstance(value, (bool, np.timedelta64)):
                    raise MalformedError(f"{place}[{i}]: {brief(value)} is not a position")
        values = np.fromiter(values, object)
    array = np.asarray(values)
    for i in np.flatnonzero((array < least) | (array >= 2**62)).tolist():
        raise MalformedError(f"{place}[{i}]: position {brief(int(array[i]))} is out of range")
    return array.astype(np.int64)


def require_below(index: Positions, size: int, place: str) -> None:
    for i in np.flatnonzero(index >= size):
        raise MalformedError(f"{place}[{i}]: position {index[i]} is out of range: there are {size}")


def as_mask(values: object, length: int, place: str) -> Mask:
    """A copy of so many truth values. Integers are refused: they may be meant as positions."""
    if _kind(values) != "b":
        values = as_list(values, place)
        if not set(map(type, values)) <= {bool, np.bool_}:
            raise MalformedError(f"{place}: expected only True and False")
    mask = np.array(values, dtype=bool)
    if len(mask) != length:
        raise MalformedError(f"{place}: has {len(mask)} values, not {length}")
    return mask


def first_repeat(edge: Positions, vertex: Positions) -> int | None:
    """An index at which an earlier (edge, vertex) comes again, if there is one."""
    if np.diff(
        np.sort(edge * 2**32 + vertex)
    ).all():  # Equal pairs have equal keys, wrapped or not.
        return None
    order = np.lexsort((vertex, edge))
    again = (np.diff(edge[order]) == 0) & (np.diff(vertex[order]) == 0)
    return int(order[1:][again].min()) if again.any() else None


def spans(starts: Positions, rows: Positions) -> Positions:
    """The ranges ``starts[r]:starts[r + 1]`` of these rows, one after another."""
    sizes = starts[rows + 1] - starts[rows]
    return np.repeat(starts[rows + 1] - np.cumsum(sizes), sizes) + np.arange(sizes.sum())


def comparable(values: Integers) -> np.ndarray:
    """The same integers in 64 bits if they fit. Only for comparing: arithmetic could wrap round."""
    try:
        return values.astype(np.int64)
    except OverflowError:
        return values


def with_room(values: Words, factor: int) -> Words:
    """The same integers. They stay in 64 bits only if factor times the largest would fit there."""
    if values.dtype == np.int64 and factor << longest_bits(values) < 2**63:
        return values
    return values.astype(object, copy=False)


def sums(index: Positions, values: Words, size: int) -> Integers:
    """For each position below size, the exact sum of the values that have that index."""
    values = with_room(values, int(np.bincount(index, minlength=1).max()))
    totals = np.zeros(size, values.dtype)
    if values.dtype == object and ((steps := np.diff(index, prepend=-1)) >= 0).all():
        firsts = np.flatnonzero(steps)  # Runs of long integers add up far sooner.
        totals[index[firsts]] = np.add.reduceat(values, firsts)
    else:
        np.add.at(totals, index, values)
    return totals.astype(object, copy=False)


def longest_bits(values: Words) -> int:
    """The least b for which every value is between −2^b and 2^b, and equal to neither."""
    return max(int(values.min(initial=0)).bit_length(), int(values.max(initial=0)).bit_length())


def weighted_squares(weights: Integers, roots: Integers) -> mpz:
    """Σ weight · root². Equal weights, the usual case, need no array of products."""
    if len(weights) and (weights == weights[0]).all():
        return weights[0] * np.dot(roots, roots)
    return np.dot(weights * roots, roots)


def times(values: Integers, factor: mpz) -> Integers:
    """Each value times the factor. Python multiplies short integers faster, and gmpy2 long ones."""
    if factor == 1:
        return values
    return values * (factor if factor.bit_length() > SHORT_BITS else int(factor))


def short_integer_bits(values: object) -> int | None:
    """The bits of the longest, if these are already as a Vector keeps them: short Python ints."""
    items = np.asarray(values).tolist() if _kind(values) == "O" else ()
    if set(map(type, items)) != {int}:
        return None
    bits = max(map(int.bit_length, items))
    return bits if bits <= SHORT_BITS else None


def over_one_denominator(values: Numbers, place: str) -> tuple[np.ndarray, mpz]:
    """Integers, of fixed width or not, and the least denominator that makes them the values."""
    if _kind(values) in ("i", "u"):
        return np.asarray(values), mpz(1)
    if _kind(values) == "f" and _are_finite_doubles(np.asarray(values)):
        return _from_doubles(np.asarray(values, np.float64))
    items = as_list(values, place)
    kinds = set(map(type, items))
    if kinds <= {int, mpz}:
        return np.fromiter(items, object), mpz(1)
    if kinds == {float} and _are_finite_doubles(np.array(items)):
        return _from_doubles(np.array(items))
    return _from_any_numbers(items, place)


def _are_finite_doubles(values: np.ndarray) -> bool:
    return np.can_cast(values.dtype, np.float64) and bool(np.isfinite(values).all())


def _from_doubles(values: Floats) -> tuple[np.ndarray, mpz]:
    """A double is an odd integer of at most 53 bits times a power of 2, or 0. No step rounds."""
    fraction, length = np.frexp(values)  # value = fraction · 2^length, and |fraction| < 1
    digits = np.ldexp(fraction, 53).astype(np.int64)
    zeros = np.bitwise_count((digits & -digits) - 1)  # at the end of the digits
    odd, exponent = digits >> zeros, np.where(digits, length - 53 + zeros, 0)
    shift = -int(exponent.min(initial=0))
    fits = length.max(initial=0) + shift < 64
    return (odd if fits else odd.astype(object)) << (exponent + shift), mpz(1) << shift


def _from_any_numbers(values: list[Number], place: str) -> tuple[Integers, mpz]:
    """A short text can stand for a long number, and one denominator lengthens all the others."""
    ratios, common, growth = [], mpz(1), 0
    for i, value in enumerate(values):
        number = exact(value, f"{place}[{i}]")
        top, bottom = number.numerator, number.denominator
        ratios.append((top, bottom))
        require_room(len(values), place, top.bit_length())  # Now, before the rest is expanded.
        common = gmpy2.lcm(common, bottom)
        given = 4 * len(value) if isinstance(value, str) else top.bit_length() + bottom.bit_length()
        growth += top.bit_length() - given - SHORT_BITS
        require_within("total_bits", GROWTH_COST * (growth + (i + 1) * common.bit_length()), place)
    return np.fromiter((top * (common // bottom) for top, bottom in ratios), object), common
