"""Files of one number for each vertex: a demand, potentials, masses or bounds."""

from itertools import islice

import numpy as np

from certify import Hypergraph, MalformedError, Vector, exact
from certify.internal import JsonObject, fields

from ..containers import json_document, load, load_table
from ..model import Matrix, exact_values, placed, require_one_each, scattered
from ..sources import Input, Source, side_file
from ..tables import INTEGER, MARKERS, Grid, Row, Table, counts_up, looks_numeric, table_of
from .keyed import is_vertex, positions_of, require_distinct, require_known_order, with_headings
from .number_tables import COMMA_HINT, FoundValues, one_column, several_columns


def _from_json(source: Source, graph: Hypergraph | None) -> FoundValues:
    top = json_document(source)
    if isinstance(top, JsonObject):
        if isinstance(top.get("values"), list) and "over" in top:
            scaled = fields(top, "top level", "over values")
            vector, over = exact_values(scaled["values"], "values"), exact(scaled["over"], "over")
            return Vector(vector.numerators, vector.denominator * over, place="values"), None
        if top.get("format") in ("hypercert-certificate", "hypercert-problem"):
            raise MalformedError(f"this is a {top['format']} file, not a file of values")
    items = top if isinstance(top, list) else ()
    if isinstance(top, dict) or any(isinstance(item, list | dict) for item in items):
        return one_column(source, load_table(source), graph)
    return exact_values(top, "values"), None


def _read(source: Source, graph: Hypergraph | None) -> FoundValues:
    if source.is_json:
        return _from_json(source, graph)
    found = load(source)
    if isinstance(found, Table):
        return one_column(source, found, graph)
    if sum(size != 1 for size in found.shape) > 1:
        raise MalformedError(
            f"expected a vector of real numbers, not an array of shape {found.shape}"
        )
    if isinstance(found, Matrix):
        return found.flat(), None
    if found.dtype.kind not in "fiu":
        raise MalformedError(f"expected a vector of real numbers, not {found.dtype}")
    return exact_values(found.ravel(), "values"), None


def _read_several(source: Source, graph: Hypergraph) -> tuple[np.ndarray, dict[str, Grid]]:
    """The vertex of each row, and the columns. A list in JSON is a vertex's row, or a column."""
    top = json_document(source) if source.is_json else None
    if not (isinstance(top, dict) and top and all(isinstance(v, list) for v in top.values())):
        table = load_table(source)
    elif len(set(map(len, top.values()))) > 1:
        raise MalformedError("its lists have different lengths")
    elif all(is_vertex(graph, key) for key in top):
        table = table_of([("name", list(top)), *enumerate(zip(*top.values(), strict=True), 1)], 1)
    else:
        table = table_of(list(top.items()), 1)
    columns, names = several_columns(source, table, graph)
    return _vertices(graph, next(iter(columns.values())), names), columns


def _numbers(source: Source, values: Vector | Grid) -> Vector:
    return values.numbers(source) if isinstance(values, Grid) else values


def _vertices(graph: Hypergraph, values: Vector | Grid, names: Grid | None) -> np.ndarray:
    """The position of the vertex of each value."""
    if names is None:
        if len(values):
            require_known_order(graph, "value")
        require_one_each(graph, len(values))
        return np.arange(graph.n)
    digits = isinstance(values, Grid) and (np.minimum(values.cells, names.cells) >= 0).all()
    hint = COMMA_HINT if digits and names.delimiter == "," and len(names) == graph.n else ""
    vertices = positions_of(graph, names, hint)
    require_distinct(names, vertices, hint)
    return vertices


def _given(
    source: Source, vertices: np.ndarray, values: Vector | Grid, unbounded: str | None = None
) -> tuple[np.ndarray, Vector]:
    if isinstance(values, Grid):
        absent = {"", *map(str.lower, MARKERS), unbounded, unbounded and f"{unbounded}inity"}
        given = np.array([text.lower().lstrip("+") not in absent for text in values.texts()], bool)
        vertices, values = vertices[given], values.only_rows(given)
    return vertices, _numbers(source, values)


def read_named_values(
    file: Input, graph: Hypergraph, options: object = None, unbounded: str | None = None
) -> tuple[np.ndarray, Vector]:
    """The positions of the vertices that a file gives a value, and their values.

    A missing cell gives none. Nor, for a bound, does ``unbounded``, which is "inf" or "-inf".
    """
    with side_file(file, options) as source:
        values, names = _read(source, graph)
        return _given(source, _vertices(graph, values, names), values, unbounded)


def read_named_columns(
    file: Input, graph: Hypergraph, options: object = None
) -> dict[str, tuple[np.ndarray, Vector]]:
    """The same for each column of values, by its heading."""
    with side_file(file, options) as source:
        vertices, columns = _read_several(source, graph)
        return {heading: _given(source, vertices, cells) for heading, cells in columns.items()}


def read_value_columns(file: Input, graph: Hypergraph, options: object = None) -> dict[str, Vector]:
    """A demand for each column of values, by its heading. A vertex that is left out has 0."""
    with side_file(file, options) as source:
        vertices, columns = _read_several(source, graph)
        return {
            heading: scattered(cells.numbers(source), vertices, graph.n)
            for heading, cells in columns.items()
        }


def read_values(
    file: Input, graph: Hypergraph, *, missing_is_zero: bool, options: object = None
) -> Vector:
    """One value for each vertex.

    Raises:
        NotFiniteError: for NaN or infinity.
        WrongLengthError: for too few or too many values, or a vertex that must have one.
        MalformedError: for anything else, such as an unknown or repeated name.
    """
    with side_file(file, options) as source:
        values, names = _read(source, graph)
        vector = _numbers(source, values)
        return placed(graph, vector, _vertices(graph, values, names), missing_is_zero)


def read_numbers(file: Input, options: object = None) -> Vector:
    """A bare list of numbers, of any length."""
    with side_file(file, options) as source:
        values, names = _read(source, None)
        if names is not None:
            raise MalformedError("expected a list of numbers, without names")
        return _numbers(source, values)


def number_rows(source: Source) -> tuple[list[str], list[Row], str]:
    """The header of a table of numbers, the rows below it less any index, and its delimiter."""
    table = load_table(source)

    def is_heading(r: int) -> bool:
        first, below = table.body.row(r)[0], table.body.rows(r + 1)
        floats = len(below) > 0 and INTEGER not in below.kinds
        counts = floats and counts_up(table.body.row(r), below.width)
        return (counts and below.width > 1) or not (looks_numeric(first) or first in MARKERS)

    table = with_headings(source, table, is_heading)
    index = table.index_columns()
    body = table.body.without_columns(*index)
    texts = (value.hex() if isinstance(value, float) else str(value) for value in body.values())
    rows = [
        (line, list(islice(texts, size)))
        for line, size in zip(body.lines.tolist(), body.sizes.tolist(), strict=True)
    ]
    return table.headings[len(index) :], rows, body.delimiter
