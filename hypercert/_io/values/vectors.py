"""Files of one number for each vertex: a demand, or potentials."""

import io
import re

import numpy as np

from certify import Hypergraph, MalformedError, Vector, exact
from certify.internal import JsonObject, brief, fields, parse_json

from ..._read_options import for_side_file
from ..model import (
    UnorderedHypergraph,
    exact_values,
    lookup,
    placed,
    require_one_each,
    unknown_vertex,
)
from ..sources import Input, Source, opened
from .value_tables import Names, read_value_table

_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*([-\d"\[\]]|NaN|Inf|null))')


def _from_npy(data: bytes) -> Vector:
    file, npy = io.BytesIO(data), np.lib.format
    try:  # By hand, since np.load allocates whatever the header claims.
        first = npy.read_magic(file) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
    except Exception as error:  # NumPy's parser of headers has no one kind of error.
        raise MalformedError(f"not a valid .npy file: {brief(str(error))}") from None
    if dtype.kind not in "fiu" or sum(size != 1 for size in shape) > 1:
        raise MalformedError(f"expected a vector of real numbers, not {dtype} of shape {shape}")
    count = next((size for size in shape if size != 1), 1)
    if count * dtype.itemsize != len(data) - file.tell():
        raise MalformedError(f"its size does not fit the {count} values that its header claims")
    return exact_values(np.frombuffer(data, dtype, count, file.tell()), "values")


def _from_json(text: str) -> tuple[Vector, Names]:
    top = parse_json(text)
    if not isinstance(top, JsonObject):
        return exact_values(top, "values"), None
    if isinstance(top.get("values"), list):
        scaled = fields(top, "top level", "over values")
        vector, over = exact_values(scaled["values"], "values"), exact(scaled["over"], "over")
        return Vector(vector.numerators, vector.denominator * over, place="values"), None
    if top.get("format") in ("hypercert-certificate", "hypercert-problem"):
        raise MalformedError(f"this is a {top['format']} file, not a file of values")
    for key in top.repeated:
        raise MalformedError(f"the name {brief(key)} is repeated")
    names = [(f"key {i + 1}", key) for i, key in enumerate(top)]
    return exact_values(list(top.values()), "values"), names


def _read(source: Source, graph: Hypergraph | None) -> tuple[Vector, Names]:
    if source.kind == "npy":
        return _from_npy(source.data), None
    if source.name.endswith(".npy"):
        raise MalformedError("not a valid .npy file")
    if source.name.endswith(".json") or _JSON.match(source.text):
        return _from_json(source.text)
    return read_value_table(source, graph)


def read_values(
    path: Input, graph: Hypergraph, *, missing_is_zero: bool, options: object = None
) -> Vector:
    """One value for each vertex. ``options`` is the parsed command line.

    Raises:
        NotFiniteError: for NaN or infinity.
        WrongLengthError: for too few or too many values, or a vertex that must have one.
        MalformedError: for anything else, such as an unknown or repeated name.
    """
    with opened(path, for_side_file(options)) as source:
        vertices, vector = _named_values(source, graph)
        return placed(graph, vector, vertices.tolist(), missing_is_zero)


def read_named_values(
    path: Input, graph: Hypergraph, options: object = None
) -> tuple[np.ndarray, Vector]:
    """The positions of the vertices that a file gives a value, and their values."""
    with opened(path, for_side_file(options)) as source:
        return _named_values(source, graph)


def _named_values(source: Source, graph: Hypergraph) -> tuple[np.ndarray, Vector]:
    vector, names = _read(source, graph)
    if names is None:
        if isinstance(graph, UnorderedHypergraph) and len(vector):
            raise MalformedError(
                "the vertex ids have gaps or are out of order, so one value a line is "
                "ambiguous; give name,value rows"
            )
        return np.arange(graph.n), require_one_each(graph, vector)
    seen: dict[int, str] = {}
    for place, name in names:
        v = lookup(graph, name)
        if v is None or v in seen:
            fault = (
                unknown_vertex(graph, name)
                if v is None
                else f"the name {brief(name)} is repeated from {seen[v]}"
            )
            whole = vector.denominator == 1 and not (vector.numerators < 0).any()
            if whole and name.isdecimal() and len(names) == graph.n:
                fault += "; if these are numbers with decimal commas, give --decimal comma"
            raise MalformedError(f"{place}: {fault}")
        seen[v] = place
    return np.array(list(seen), np.int64), vector


def read_numbers(path: Input, options: object = None) -> Vector:
    """A bare list of numbers, of any length."""
    with opened(path, for_side_file(options)) as source:
        vector, names = _read(source, None)
        if names is not None:
            raise MalformedError("expected a list of numbers, without names")
        return vector
