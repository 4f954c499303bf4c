"""Writing one value for each vertex, with as many digits as its use needs."""

import io
import json
import warnings

import numpy as np
from gmpy2 import mpz

from certify import Hypergraph, InputError, Vector, Verdict, current_limits
from certify.internal import FilePath, primal_value

from ..model import name_texts
from ..sources import plain_name
from ..tables import exact_decimal, fixed_point, float_vector, write_cells, write_file

_FLOAT_DIGITS = 17


def _write(path: FilePath, graph: Hypergraph, texts: list[str]) -> None:
    if not plain_name(path).endswith(".json"):
        write_cells(path, [("name", "value"), *zip(name_texts(graph.names), texts, strict=True)])
        return
    keys = list(map(str, graph.names))
    if len(set(keys)) < graph.n or any(key.startswith("'") for key in keys):
        keys = name_texts(graph.names)
    numbers = (json.dumps(text) if "/" in text else text for text in texts)
    pairs = (f"{json.dumps(key)}: {number}" for key, number in zip(keys, numbers, strict=True))
    write_file(path, ("{" + ",\n ".join(pairs) + "}\n").encode())


def _floats(path: FilePath, vector: Vector) -> np.ndarray:
    floats = vector.floats()
    if not np.isfinite(floats).all() or (not floats.any() and vector.numerators.any()):
        raise InputError(f"{path}: the values are past the range of floats; save them as CSV")
    return floats


def _write_npy(path: FilePath, floats: np.ndarray) -> None:
    file = io.BytesIO()
    np.save(file, floats)
    write_file(path, file.getvalue())


def _rounded(vector: Vector, digits: int | None) -> tuple[list[mpz], int]:
    """Each value times 10**places as an integer, and places. Equal values stay equal.

    Values keep so many significant digits or, for None, 17 past the vector's own resolution.
    """
    bottom = mpz(vector.denominator)
    places = len(bottom.digits()) + (digits or _FLOAT_DIGITS)
    twice = 2 * mpz(10) ** places
    scaled = [(top * twice + bottom) // (2 * bottom) for top in vector.numerators]
    if digits is not None:
        units = (mpz(10) ** max(len(abs(top).digits()) - digits, 0) for top in scaled)
        scaled = [(top + unit // 2) // unit * unit for top, unit in zip(scaled, units, strict=True)]
    return scaled, places


def write_values(path: FilePath, graph: Hypergraph, vector: Vector) -> None:
    """Write ``name,value`` rows, or by the extension a JSON object or a .npy array."""
    if plain_name(path).endswith(".npy"):
        _write_npy(path, _floats(path, vector))
        return
    scaled, places = _rounded(vector, None)
    _write(path, graph, [fixed_point(top, places) for top in scaled])


def write_potentials(path: FilePath, verdict: Verdict) -> None:
    """Write a verdict's x as ``write_values`` does, in digits proved to keep it within tolerance.

    Where no decimal will do, as at a tolerance of 0, the values are written as fractions.
    """
    problem, x = verdict.problem, verdict.certificate.x
    if verdict.gap is None or verdict.allowed is None:
        write_values(path, problem.hypergraph, x)
        return
    slack = abs(verdict.allowed - verdict.gap) / 16

    def keeps_tolerance(rounded: Vector) -> bool:
        return bool(primal_value(problem, rounded) - verdict.upper <= slack)

    if plain_name(path).endswith(".npy"):
        floats = _floats(path, x)
        _write_npy(path, floats)
        if not keeps_tolerance(float_vector(floats)):
            warnings.warn(f"{path}: floats may miss the tolerance; CSV would keep it", stacklevel=2)
        return
    digits = _FLOAT_DIGITS
    # The exact values have about x.bits digits; a small slack needs more, and 0 may need all.
    most = x.bits + slack.denominator.bit_length() + 2 * _FLOAT_DIGITS
    while digits <= min(most, current_limits()["digits"] // 4):
        scaled, places = _rounded(x, digits)
        if keeps_tolerance(Vector(scaled, mpz(10) ** places)):
            _write(path, problem.hypergraph, [fixed_point(top, places) for top in scaled])
            return
        digits *= 2
    _write(path, problem.hypergraph, [exact_decimal(value) or str(value) for value in x])
