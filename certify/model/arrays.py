"""Read-only arrays of positions and of big integers, and objects that never change."""

from collections.abc import Mapping, Set
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

from .aliases import Integers, Positions
from .errors import MalformedError, brief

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


def positions(values: object, place: str) -> Positions:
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


def sums(index: Positions, values: Integers, size: int) -> Integers:
    """For each position below size, the exact sum of the values that have that index."""
    totals = np.zeros(size, dtype=object)
    np.add.at(totals, index, values)
    return totals


def first_repeat(edge: Positions, vertex: Positions) -> int | None:
    """An index at which an earlier (edge, vertex) comes again, if there is one."""
    order = np.lexsort((vertex, edge))
    again = (np.diff(edge[order]) == 0) & (np.diff(vertex[order]) == 0)
    return int(order[1:][again].min()) if again.any() else None
