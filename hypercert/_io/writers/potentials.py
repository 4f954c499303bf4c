"""Writing one value for each vertex, with as many digits as its use needs."""

import io
import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from certify import Bound, Hypergraph, InputError, Problem, Vector, Verdict, current_limits
from certify.internal import FilePath, magnitude, primal_value, x_error

from ..model import Foreign, as_cell, name_texts
from ..sources import label, plain_name
from ..tables import exact_text, fixed_point
from .cells import ONLY_READ, write_cells, write_file

_FLOAT_DIGITS = 17


def _write(path: FilePath, graph: Hypergraph, columns: Mapping[str, Foreign]) -> None:
    """Columns of texts, or for .npy of floats. In JSON, an infinite bound is null."""
    if plain_name(path).endswith(".npy"):
        file, floats = io.BytesIO(), list(columns.values())
        np.save(file, np.column_stack(floats) if len(floats) > 1 else floats[0])
        write_file(path, file.getvalue())
        return
    if not plain_name(path).endswith(".json"):
        rows = zip(name_texts(graph.names), *columns.values(), strict=True)
        write_cells(path, [("name", *map(as_cell, columns)), *rows])
        return
    keys = list(map(str, graph.names))
    if len(set(keys)) < graph.n or any(key.startswith("'") for key in keys):
        keys = name_texts(graph.names)

    def as_object(names: Iterable[str], values: Iterable[str]) -> str:
        pairs = zip(map(json.dumps, names), values, strict=True)
        return "{" + ",\n ".join(map(": ".join, pairs)) + "}"

    def as_value(text: str) -> str:
        return json.dumps(text) if "/" in text else "null" if text.endswith("inf") else text

    objects = [as_object(keys, map(as_value, texts)) for texts in columns.values()]
    whole = objects[0] if list(columns) == ["value"] else as_object(columns, objects)
    write_file(path, (whole + "\n").encode())


def _floats(path: FilePath, vector: Vector) -> np.ndarray:
    floats = vector.floats()
    if not np.isfinite(floats).all() or (not floats.any() and vector.numerators.any()):
        raise InputError(f"{path}: the values are past the range of floats; save them as CSV")
    return floats


def _nearest(top: mpz, bottom: mpz) -> mpz:
    return (2 * top + bottom) // (2 * bottom)


def _rounded(
    vector: Vector, digits: int | None, divide: Callable[[mpz, mpz], mpz] = _nearest
) -> tuple[list[mpz], int]:
    """Each value times 10**places as an integer, and places. Equal values stay equal.

    Values keep so many significant digits or, for None, 17 past the vector's own resolution.
    """
    bottom = mpz(vector.denominator)
    places = len(bottom.digits()) + (digits or _FLOAT_DIGITS)
    tens = mpz(10) ** places
    scaled = [divide(top * tens, bottom) for top in vector.numerators]
    if digits is not None:
        units = (mpz(10) ** max(len(abs(top).digits()) - digits, 0) for top in scaled)
        scaled = [divide(top, unit) * unit for top, unit in zip(scaled, units, strict=True)]
    return scaled, places


def require_values_name(path: FilePath) -> None:
    """Refuse a name that promises another format than values are written in."""
    if os.fspath(path).lower().removesuffix(".gz").endswith(ONLY_READ):
        raise InputError(f"{label(path)}: values are written as .csv, .tsv, .json or .npy")


def _plain_column(vector: Vector) -> tuple[list[str], Vector]:
    scaled, places = _rounded(vector, None)
    return [fixed_point(top, places) for top in scaled], Vector(scaled, mpz(10) ** places)


def write_values(path: FilePath, graph: Hypergraph, vector: Vector) -> None:
    """Write ``name,value`` rows, or by the extension JSON or .npy."""
    require_values_name(path)
    binary = plain_name(path).endswith(".npy")
    _write(path, graph, {"value": _floats(path, vector) if binary else _plain_column(vector)[0]})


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


def _slack(verdict: Verdict) -> mpq | None:
    """How much rounding may add to P(x)."""
    if verdict.gap is None or verdict.allowed is None:
        return None
    return abs(verdict.allowed - verdict.gap) / 16


def _keeps_xtol(verdict: Verdict, saved: Vector) -> bool:
    if not verdict or verdict.xtol is None or verdict.enclosure is None:
        return True
    return bool(x_error(verdict.problem, saved, verdict.enclosure).at_most <= verdict.xtol)


def _text_column(verdict: Verdict) -> tuple[list[str], Vector]:
    """x in digits proved to keep it within tolerance, or else in fractions; and its values."""
    problem, x = verdict.problem, verdict.certificate.x
    if (slack := _slack(verdict)) is None:
        return _plain_column(x)
    digits = _FLOAT_DIGITS
    # The exact values have about x.bits digits; a small slack needs more, and 0 may need all.
    most = x.bits + slack.denominator.bit_length() + 2 * _FLOAT_DIGITS
    while digits <= min(most, current_limits()["digits"] // 4):
        scaled, places = _rounded(x, digits)
        saved, moved = _within_bounds(problem, Vector(scaled, mpz(10) ** places))
        if primal_value(problem, saved) - verdict.upper <= slack and _keeps_xtol(verdict, saved):
            texts = [fixed_point(top, places) for top in scaled]
            for v in np.flatnonzero(moved):
                texts[v] = exact_text(saved[v])
            return texts, saved
        digits *= 2
    return list(map(exact_text, x)), x


def _float_column(path: FilePath, verdict: Verdict) -> tuple[np.ndarray, Vector]:
    saved = Vector(floats := _floats(path, verdict.certificate.x))
    if (slack := _slack(verdict)) is not None:
        clipped, moved = _within_bounds(verdict.problem, saved)
        worse = primal_value(verdict.problem, clipped) - verdict.upper > slack
        if moved.any() or worse or not _keeps_xtol(verdict, saved):
            missed = "a bound" if moved.any() else "the tolerance"
            warnings.warn(f"{path}: floats may miss {missed}; CSV would keep it", stacklevel=2)
    return floats, saved


def _bar_texts(bound: Bound, up: bool, xtol: mpq | None) -> list[str]:
    """Rounded outward, so that what is saved is proved too."""
    value, digits = bound.value, _FLOAT_DIGITS
    if xtol and value.bits:
        digits = max(
            digits, magnitude(abs(value.numerators).max() / (value.denominator * xtol)) + 4
        )
    scaled, places = _rounded(value, digits, gmpy2.c_div if up else gmpy2.f_div)
    none, pairs = "inf" if up else "-inf", zip(scaled, bound.present, strict=True)
    return [fixed_point(top, places) if present else none for top, present in pairs]


def _bar_floats(bound: Bound, up: bool) -> np.ndarray:
    outward = np.inf if up else -np.inf
    return np.where(bound.present, np.nextafter(bound.value.floats(), outward), outward)


def write_potential_columns(path: FilePath, verdicts: Mapping[str, Verdict]) -> list[Vector]:
    """Write the x of each verdict as a column, and beside it any bounds that are proved on it.

    The verdicts are on one hypergraph. The result is each x exactly as it was saved.
    """
    require_values_name(path)
    binary = plain_name(path).endswith(".npy")
    columns: list[tuple[str, Foreign]] = []
    saved = []
    for heading, verdict in verdicts.items():
        cells, x = _float_column(path, verdict) if binary else _text_column(verdict)
        columns.append((heading, cells))
        saved.append(x)
        if enclosure := verdict.enclosure:
            bar = _bar_floats if binary else partial(_bar_texts, xtol=verdict.xtol)
            prefix = "" if list(verdicts) == ["value"] else f"{heading}_"
            columns.append((f"{prefix}lower", bar(enclosure.lower, up=False)))
            columns.append((f"{prefix}upper", bar(enclosure.upper, up=True)))
    if len(dict(columns)) < len(columns):
        raise InputError(f"{label(path)}: two of its columns would have one heading")
    _write(path, verdict.problem.hypergraph, dict(columns))
    return saved


def write_potentials(path: FilePath, verdict: Verdict) -> Vector:
    """The same for one verdict: ``name,value`` rows, with ``lower,upper`` if those are proved."""
    return write_potential_columns(path, {"value": verdict})[0]
