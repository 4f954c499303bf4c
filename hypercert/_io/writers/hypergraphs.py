"""A problem or its hypergraph to a file of another format, with no silent loss."""

import os
import warnings
from operator import ne

from gmpy2 import mpq

from certify import Hypergraph, InputError, Problem, dumps, exact
from certify.internal import FilePath, magnitude, power, require_within

from ..formats import hif_text, hmetis_text
from ..model import Reading
from ..sources import label, plain_name
from ..tables import exact_decimal, write_file

_BY_SUFFIX = {".hgr": "hmetis", ".hmetis": "hmetis", ".hif": "hif", ".hif.json": "hif"}
_NOT_WRITTEN = (".csv", ".tsv", ".mtx", ".patoh", ".npy", ".edges", ".bz2", ".xz")


def output_format(path: FilePath) -> str:
    """The format that a file's name asks for. Any other name gets a problem file."""
    name = plain_name(path)
    if name.endswith(_NOT_WRITTEN) or os.fspath(path).endswith(_NOT_WRITTEN):
        raise InputError(f"{label(path)}: convert writes .json (a problem), .hgr and .hif.json")
    return next((kind for suffix, kind in _BY_SUFFIX.items() if name.endswith(suffix)), "problem")


def _nearest(value: mpq, digits: int) -> mpq:
    unit = power(10, magnitude(value) - digits + 1)
    return round(value / unit) * unit


def _decimal_weights(graph: Hypergraph, digits: int | None) -> list[str]:
    """Each weight as a decimal: exact, or rounded to so many digits if it has to be."""
    numerators, texts, rounded = graph.weights.numerators.tolist(), {}, set()
    for top in dict.fromkeys(numerators):
        weight = mpq(top, graph.weights.denominator)
        if (text := exact_decimal(weight)) is None:
            if digits is None:
                shown = f" {weight}" if len(str(weight)) < 40 else ""
                raise InputError(
                    f"the weight{shown} of edge {numerators.index(top)} is no decimal, so this "
                    "format would lose precision; write a problem file, or give --round DIGITS"
                )
            text = exact_decimal(_nearest(weight, digits))
            rounded.add(top)
        texts[top] = str(text)
    if rounded:
        count = sum(top in rounded for top in numerators)
        warnings.warn(f"rounded {count:,} of the weights to {digits} digits", stacklevel=2)
    return [texts[top] for top in numerators]


def write_problem(path: FilePath, problem: Problem) -> None:
    write_file(path, (dumps(problem) + "\n").encode())


def write_hypergraph(
    path: FilePath, graph: Hypergraph, kind: str, digits: int | None = None
) -> None:
    """Write hMETIS or HIF."""
    weights = _decimal_weights(graph, digits)
    write_file(path, (hif_text if kind == "hif" else hmetis_text)(graph, weights).encode())
    numbers = range(1, graph.n + 1)
    if kind == "hmetis" and graph.names != numbers and any(map(ne, graph.names, numbers)):
        warnings.warn(
            f"hMETIS has no names: the vertices are now 1 to {graph.n}, in their order",
            stacklevel=2,
        )


def require_digits(digits: int | None, kind: str) -> None:
    """Refuse a --round that makes no sense for this format."""
    if digits is not None:
        if kind == "problem" or digits < 1:
            raise InputError("--round takes a positive count, and applies to hMETIS and HIF only")
        require_within("digits", digits, "--round")


def write_reading(path: FilePath, reading: Reading, kind: str, digits: int | None) -> None:
    """Write the hypergraph of a file, and say what stays behind."""
    write_hypergraph(path, reading.graph, kind, digits)
    if reading.demand is not None and (reading.demand.numerators.any() or exact(reading.lam)):
        warnings.warn(f"{kind} has no place for the demand and lambda", stacklevel=2)
