"""A problem or its hypergraph to a file of another format, with no silent loss."""

import json
import os
from collections.abc import Sequence
from operator import ne

from gmpy2 import mpq

from certify import Hypergraph, InputError, Problem, dumps, exact
from certify.internal import FilePath, magnitude, power, require_within

from ..model import Reading, is_integer
from ..sources import label, plain_name, tell
from ..tables import exact_decimal
from .cells import ONLY_READ, write_file

_BY_SUFFIX = {".hgr": "hmetis", ".hmetis": "hmetis", ".hif": "hif", ".hif.json": "hif"}
_NOT_WRITTEN = (*ONLY_READ, ".csv", ".tsv", ".npy", ".edges")
_INSTEAD = "write a problem file"


def output_format(path: FilePath) -> str:
    """The format that a file's name asks for. Other names get a problem file."""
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
                    f"format would lose precision; {_INSTEAD}, or give --round DIGITS"
                )
            text = exact_decimal(_nearest(weight, digits))
            rounded.add(top)
        texts[top] = str(text)
    if rounded:
        count = sum(top in rounded for top in numerators)
        tell(f"rounded {count:,} of the weights to {digits} digits")
    return [texts[top] for top in numerators]


def _hmetis_text(graph: Hypergraph, weights: Sequence[str]) -> str:
    if graph.directed:
        raise InputError(
            "hMETIS has no direction; write HIF or a problem file, or give --undirected to drop it"
        )
    if not all(len(weight) < 10 and weight.isdecimal() for weight in weights):
        tell(
            "some weights are decimals or past 32 bits, which hypercert reads, but hMETIS and "
            "KaHyPar refuse; for those, scale the weights to small integers"
        )
    if graph.names != (numbers := range(1, graph.n + 1)) and any(map(ne, graph.names, numbers)):
        tell(f"hMETIS has no names: the vertices are now 1 to {graph.n}, in their order")
    weighted = any(weight != "1" for weight in weights)
    pins, starts = list(map(str, (graph.pins + 1).tolist())), graph.starts.tolist()
    lines = [f"{graph.m} {graph.n}" + " 1" * weighted]
    for e, weight in enumerate(weights):
        lines.append(" ".join([weight] * weighted + pins[starts[e] : starts[e + 1]]))
    return "\n".join(lines) + "\n"


def _hif_text(graph: Hypergraph, weights: Sequence[str]) -> str:
    """Each weight stands where HyperNetX looks, and where XGI does.

    In a directed hypergraph, a pin that is on both sides of its edge is listed for each.
    """
    ids = [json.dumps(int(name) if is_integer(name) else str(name)) for name in graph.names]
    sides = [(', "direction": "tail"', graph.in_tail), (', "direction": "head"', graph.in_head)]
    sides = sides if graph.directed else [("", graph.in_tail)]
    pins = enumerate(zip(graph.pin_edge.tolist(), graph.pins.tolist(), strict=True))
    arrays = {
        "nodes": (f'{{"node": {name}}}' for name in ids),
        "edges": (
            f'{{"edge": {e}, "weight": {weight}, "attrs": {{"weight": {weight}}}}}'
            for e, weight in enumerate(weights)
        ),
        "incidences": (
            f'{{"edge": {e}, "node": {ids[v]}{direction}}}'
            for p, (e, v) in pins
            for direction, on_side in sides
            if on_side[p]
        ),
    }
    parts = [f'"{key}": [\n  ' + ",\n  ".join(records) + "]" for key, records in arrays.items()]
    kind = "directed" if graph.directed else "undirected"
    return f'{{"network-type": "{kind}",\n "metadata": {{}},\n ' + ",\n ".join(parts) + "}\n"


def write_problem(path: FilePath, problem: Problem) -> None:
    write_file(path, (dumps(problem) + "\n").encode())


def write_hypergraph(
    path: FilePath, graph: Hypergraph, kind: str, digits: int | None = None
) -> None:
    """Write hMETIS or HIF."""
    if graph.counted:
        raise InputError(f"{kind} has no place for the splits of counted edges; {_INSTEAD}")
    write = _hif_text if kind == "hif" else _hmetis_text
    write_file(path, write(graph, _decimal_weights(graph, digits)).encode())


def require_digits(digits: int | None, kind: str) -> None:
    """Refuse a --round that makes no sense for this format."""
    if digits is not None:
        if kind == "problem" or digits < 1:
            raise InputError("--round takes a positive count, and applies to hMETIS and HIF only")
        require_within("digits", digits, "--round")


def write_reading(path: FilePath, reading: Reading, kind: str, digits: int | None) -> None:
    """Write the hypergraph of a file, and say what stays behind."""
    if reading.cost != "quadratic":
        raise InputError(f"{kind} has no place for the {reading.cost} cost; {_INSTEAD}")
    write_hypergraph(path, reading.graph, kind, digits)
    held = {
        "demand": reading.demand is not None and reading.demand.numerators.any(),
        "source and sink": reading.source or reading.sink,
        "lambda": exact(reading.lam),
        "masses": reading.mass is not None and reading.mass.numerators.any(),
        "bounds": any(
            b is not None and b.present.any() for b in (reading.at_least, reading.at_most)
        ),
    }
    if lost := [name for name, present in held.items() if present]:
        tell(f"{kind} has no place for the {' and '.join(lost)}")
