"""A hash of what a result depends on, the same in every process and on every run."""

import dataclasses
import hashlib
import numbers
import os
import pickle
from collections.abc import Iterator, Mapping, Sequence, Set
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from certify import Bound, Hypergraph, Problem, Vector


def fingerprint(value: object) -> str:
    """Different for different values. Pickle alone would also differ by caches and set order.

    Raises:
        TypeError: for a path, whose file may change, or be another file on another machine.
    """
    digest = hashlib.sha256()
    for piece in _pieces(value):
        digest.update(len(piece).to_bytes(8))
        digest.update(piece)
    return digest.hexdigest()


def _pieces(value: object) -> Iterator[bytes]:
    yield type(value).__name__.encode()
    if isinstance(value, numbers.Rational):
        yield mpq(int(value.numerator), int(value.denominator)).digits(16).encode()
    elif isinstance(value, bytes):
        yield value
    elif value is None or isinstance(value, str | float | range):
        yield ascii(value).encode()
    elif isinstance(value, Vector):
        yield " ".join(map(hex, [value.denominator, *value.numerators])).encode()
    elif isinstance(value, np.ndarray) and value.dtype != object:
        yield from (f"{value.dtype} {value.shape}".encode(), value.tobytes())
    elif (parts := _parts(value)) is not None:
        yield str(len(parts)).encode()
        for part in parts:
            yield from _pieces(part)
    elif isinstance(value, os.PathLike):
        raise TypeError(f"a batch takes the contents of a file, not its path: {value!r}")
    else:
        yield pickle.dumps(value)


def _parts(value: object) -> Sequence[object] | None:
    if isinstance(value, Hypergraph | Problem | Bound):
        return [  # Every attribute, so that a new one cannot be forgotten.
            (name, part)
            for name, part in sorted(vars(value).items())
            if not isinstance(getattr(type(value), name, None), cached_property)
        ]
    if isinstance(value, list | tuple | np.ndarray):
        return list(value)
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, Set):
        return sorted(map(fingerprint, value))
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return [getattr(value, field.name) for field in dataclasses.fields(value)]
    return None
