"""Writing one value for each vertex, with as many digits as its use needs."""

import io
import json
import os
import warnings

import gmpy2
import numpy as np
from gmpy2 import mpz

from certify import Hypergraph, InputError, Problem, Vector, Verdict, current_limits
from certify.internal import FilePath, primal_value

from ..model import name_texts
from ..sources import label, plain_name
from ..tables import exact_text, fixed_point
from .cells import ONLY_READ, write_cells, write_file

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


def require_values_name(path: FilePath) -> None:
    """Refuse a name that promises another format than values are written in."""
    if os.fspath(path).lower().removesuffix(".gz").endswith(ONLY_READ):
        raise InputError(f"{label(path)}: values are written as .csv, .tsv, .json or .npy")


def write_values(path: FilePath, graph: Hypergraph, vector: Vector) -> Vector:
    """Write ``name,value`` rows, or by the extension JSON or .npy. Give the values as saved."""
    require_values_name(path)
    if plain_name(path).endswith(".npy"):
        floats = _floats(path, vector)
        _write_npy(path, floats)
        return Vector(floats)
    scaled, places = _rounded(vector, None)
    _write(path, graph, [fixed_point(top, places) for top in scaled])
    return Vector(scaled, mpz(10) ** places)


def _within_bounds(problem: Problem, x: Vector) -> tuple[Vector, np.ndarray]:
    """x clipped to its bounds, and where that moved it. Outside them, P(x) would prove nothing."""
    moved = np.zeros(len(x), dtype=bool)
    for bound, beyond in ((problem.at_least, np.less), (problem.at_most, np.greater)):
        if bound.present.any():
            over = gmpy2.lcm(x.denominator, bound.value.denominator)
            values, limits = (v.numerators * (over // v.denominator) for v in (x, bound.value))
            outside = bound.present & beyond(values, limits)
            x, moved = Vector(np.where(outside, limits, values), over), moved | outside
    return x, moved


def write_potentials(path: FilePath, verdict: Verdict) -> Vector:
    """Write a verdict's x as ``write_values`` does, in digits proved to keep it within tolerance.

    Where no decimal will do, as at a tolerance of 0, the values are written as fractions.
    The result is x exactly as it was saved.
    """
    problem, x = verdict.problem, verdict.certificate.x
    if verdict.gap is None or verdict.allowed is None:
        return write_values(path, problem.hypergraph, x)
    slack = abs(verdict.allowed - verdict.gap) / 16

    def keeps_tolerance(rounded: Vector) -> bool:
        return bool(primal_value(problem, rounded) - verdict.upper <= slack)

    if plain_name(path).endswith(".npy"):
        saved = write_values(path, problem.hypergraph, x)
        clipped, moved = _within_bounds(problem, saved)
        if moved.any() or not keeps_tolerance(clipped):
            missed = "a bound" if moved.any() else "the tolerance"
            warnings.warn(f"{path}: floats may miss {missed}; CSV would keep it", stacklevel=2)
        return saved
    digits = _FLOAT_DIGITS
    # The exact values have about x.bits digits; a small slack needs more, and 0 may need all.
    most = x.bits + slack.denominator.bit_length() + 2 * _FLOAT_DIGITS
    while digits <= min(most, current_limits()["digits"] // 4):
        scaled, places = _rounded(x, digits)
        saved, moved = _within_bounds(problem, Vector(scaled, mpz(10) ** places))
        if keeps_tolerance(saved):
            texts = [fixed_point(top, places) for top in scaled]
            for v in np.flatnonzero(moved):
                texts[v] = exact_text(saved[v])
            _write(path, problem.hypergraph, texts)
            return saved
        digits *= 2
    _write(path, problem.hypergraph, list(map(exact_text, x)))
    return x
