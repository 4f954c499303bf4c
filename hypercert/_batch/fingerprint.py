"""A hash of what a result depends on, the same in every process and on every run."""

import dataclasses
import hashlib
import numbers
import os
import pickle
from collections.abc import Iterator, Mapping, Sequence, Set
from pathlib import Path

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, Problem, Vector


def fingerprint(value: object) -> str:
    """Different for different values. Pickle alone would also differ by caches and set order."""
    digest = hashlib.sha256()
    for piece in _pieces(value):
        digest.update(len(piece).to_bytes(8) + piece)
    return digest.hexdigest()


def _pieces(value: object) -> Iterator[bytes]:
    yield type(value).__name__.encode()
    if isinstance(value, numbers.Rational):
        yield mpq(int(value.numerator), int(value.denominator)).digits(16).encode()
    elif value is None or isinstance(value, str | bytes | float | range):
        yield ascii(value).encode()
    elif isinstance(value, Vector):
        yield " ".join(map(hex, [value.denominator, *value.numerators])).encode()
    elif isinstance(value, np.ndarray) and value.dtype != object:
        yield from (f"{value.dtype} {value.shape}".encode(), value.tobytes())
    elif isinstance(value, os.PathLike):
        yield from (os.fsencode(value), _contents(Path(value)))
    elif (parts := _parts(value)) is not None:
        yield str(len(parts)).encode()
        for part in parts:
            yield from _pieces(part)
    else:
        yield pickle.dumps(value)


def _parts(value: object) -> Sequence[object] | None:
    if isinstance(value, Hypergraph):
        return [value.names, value.starts, value.pins, value.weights]
    if isinstance(value, Problem):
        return [value.hypergraph, value.demand, value.lam]
    if isinstance(value, list | tuple | np.ndarray):
        return list(value)
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, Set):
        return sorted(map(fingerprint, value))
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return [getattr(value, field.name) for field in dataclasses.fields(value)]
    return None


def _contents(path: Path) -> bytes:
    try:
        if path.is_dir():
            return fingerprint(sorted(file for file in path.rglob("*") if file.is_file())).encode()
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        pass
    return os.urandom(32)  # What cannot be read again, a pipe for one, matches nothing.
