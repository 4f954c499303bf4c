"""Files of one number for each vertex: a demand, or potentials."""

import io
import re
from collections.abc import Sequence

import numpy as np

from certify import Hypergraph, MalformedError, Vector, exact
from certify.internal import FilePath, JsonObject, as_list, brief, fields, parse_json

from ..._read_options import for_side_file
from ..model import UnorderedHypergraph, counted, lookup, scattered, unknown_vertex
from ..sources import Source, opened
from ..tables import NOT_FINITE, NotFiniteError, float_vector
from .value_tables import Names, read_value_table

_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*([-\d"\[\]]|NaN|Inf|null))')


class WrongLengthError(MalformedError):
    """There are too few or too many values, or a vertex has none."""


def exact_values(values: object, place: str) -> Vector:
    """Python or NumPy numbers as an exact vector, with NaN and infinity told from other faults."""
    if isinstance(values, Vector):
        return values
    if (
        type(values) is np.ndarray
        and values.dtype == np.float64
        and values.ndim == 1
        and np.isfinite(values).all()
    ):
        return float_vector(values)
    try:
        values = as_list(values, place)
        return Vector(values, place=place)
    except MalformedError:
        for i, value in enumerate(values if isinstance(values, list) else ()):
            spelled = isinstance(value, str | float | np.floating)
            if value is None or (spelled and NOT_FINITE.fullmatch(str(value))):
                raise NotFiniteError(f"{place}[{i}]: {value} is not a finite number") from None
        raise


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
    if source.data.startswith(b"\x93NUMPY"):
        return _from_npy(source.data), None
    if source.name.endswith(".npy"):
        raise MalformedError("not a valid .npy file")
    if source.name.endswith(".json") or _JSON.match(source.text):
        return _from_json(source.text)
    return read_value_table(source, graph)


def require_one_each(graph: Hypergraph, vector: Vector, place: str = "") -> Vector:
    if len(vector) != graph.n:
        raise WrongLengthError(
            f"{place}{counted(len(vector), 'value')}, for {counted(graph.n, 'vertex', 'vertices')}"
        )
    return vector


def placed(
    graph: Hypergraph,
    vector: Vector,
    vertices: Sequence[int],
    missing_is_zero: bool,
    place: str = "",
) -> Vector:
    """The vector over all vertices, from the values of distinct ones."""
    if len(vertices) < graph.n and not missing_is_zero:
        given = set(vertices)
        first = next(v for v in range(graph.n) if v not in given)
        raise WrongLengthError(
            f"{place}no value for the vertex {brief(graph.names[first])} "
            f"({graph.n - len(given):,} of {graph.n:,} are missing)"
        )
    return scattered(vector, vertices, graph.n)


def read_values(
    path: FilePath, graph: Hypergraph, *, missing_is_zero: bool, options: object = None
) -> Vector:
    """One value for each vertex. ``options`` is the parsed command line.

    Raises:
        NotFiniteError: for NaN or infinity.
        WrongLengthError: for too few or too many values, or a vertex that must have one.
        MalformedError: for anything else, such as an unknown or repeated name.
    """
    with opened(path, for_side_file(options)) as source:
        vector, names = _read(source, graph)
        if names is None:
            if isinstance(graph, UnorderedHypergraph) and len(vector):
                raise MalformedError(
                    "the vertex ids have gaps or are out of order, so one value a line is "
                    "ambiguous; give name,value rows"
                )
            return require_one_each(graph, vector)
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
        return placed(graph, vector, list(seen), missing_is_zero)


def read_numbers(path: FilePath, options: object = None) -> Vector:
    """A bare list of numbers, of any length."""
    with opened(path, for_side_file(options)) as source:
        vector, names = _read(source, None)
        if names is not None:
            raise MalformedError("expected a list of numbers, without names")
        return vector
