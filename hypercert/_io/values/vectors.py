"""Files of one number for each vertex: a demand, potentials, masses or bounds."""

import math
import re
from itertools import islice
from typing import TypeAlias

import numpy as np

from certify import Hypergraph, MalformedError, Vector, exact
from certify.internal import JsonObject, brief, fields

from ..._read_options import SIDE_ROLES, for_side_file
from ..containers import json_document, load, load_table
from ..model import Matrix, exact_values, placed, repeated, require_one_each, scattered
from ..sources import Input, Source, opened
from ..tables import EMPTY, INTEGER, MARKERS, Grid, Row, Table, counts_up, grid_of, looks_numeric
from .keyed import (
    heads_values,
    is_vertex,
    name_and_value,
    only_counts_rows,
    positions_of,
    require_known_order,
    with_headings,
)

_DECIMAL_COMMA = re.compile(r"[-+−]?[0-9]++(,[0-9]++)?([eE][-+]?[0-9]++)?")
_COMMA_HINT = "; for decimal commas, give --decimal comma"

_Found: TypeAlias = tuple[Vector | Grid, Grid | None]  # The values, and any names.


def _from_json(source: Source, graph: Hypergraph | None) -> _Found:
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
        return _from_table(source, load_table(source), graph)
    return exact_values(top, "values"), None


def _has_decimal_commas(source: Source, body: Grid, graph: Hypergraph | None) -> bool:
    """Whether lines such as ``-0,5`` are numbers with a decimal comma, and not ``name,value``."""
    if (
        body.delimiter != ","
        or body.width != 2
        or source.container
        or source.options.decimal == "point"
    ):
        return False
    if not source.options.decimal and graph is not None:
        first = body.columns(0)
        if len(body) != graph.n or first.cells.min() >= 0:
            return False
        negative = (text for text in first.texts() if text.startswith(("-", "−")))
        if all(is_vertex(graph, text) for text in negative):
            return False
    elif not source.options.decimal and body.is_rectangular:
        return False
    return all(_DECIMAL_COMMA.fullmatch(",".join(cells)) for _, cells in body.text_rows())


def _as_one_column(source: Source, table: Table, graph: Hypergraph | None) -> Table:
    """A vector that was saved as one row, with or without the names above it, as a column."""
    body = table.body
    if graph is not None and table.header and len(body) == 1 and len(table.header) > 1:
        table = Table(
            grid_of(
                [(0, table.header), *((line, body.values()) for line in body.lines.tolist())],
                typed=body.words.typed,
            )
        )
    rows = table.body
    if graph is not None and len(rows) == 2 and rows.width > 2 and rows.is_rectangular:
        rows = rows.without_columns(0) if rows.cells[0] == EMPTY else rows
        names = rows.row(0)
        if counts_up(names, graph.n) and not all(is_vertex(graph, t) for t in names):
            return Table(rows.rows(1).transposed(), [])
        if all(is_vertex(graph, text) for text in names):
            return Table(rows.transposed(), [])
    return table


def _require_shape(source: Source, table: Table, named: bool) -> None:
    """Every row is one value, or a name and a value, or as its header says."""
    body = table.body
    width = len(table.headings) or 1 + (named and max(body.sizes[0], body.sizes[-1]) > 1)
    wrong = body.sizes > width if table.header else body.sizes != width
    if width > 1 and not source.container and not body.words.typed:
        lines = source.text.split("\n") if (body.sizes < 2).any() else []
        for r in np.flatnonzero(body.sizes < 2):  # `name,` is how pandas saves NaN.
            wrong[r] = body.delimiter == " " or body.delimiter not in lines[body.lines[r] - 1][-2:]
    elif width > 1:
        wrong = body.sizes > width
    for r in np.flatnonzero(wrong):
        commas = body.delimiter == "," and _DECIMAL_COMMA.fullmatch(",".join(body.row(r)))
        expected = (
            ",".join(table.headings) if width > 2 else "one value" if width == 1 else "name,value"
        )
        raise MalformedError(
            f"{body.place(r)}: expected {brief(expected)[1:-1]}, not {brief(body.row(r))}"
            + _COMMA_HINT * bool(commas)
        )


def _from_table(source: Source, table: Table, graph: Hypergraph | None) -> _Found:
    if (wide := _as_one_column(source, table, graph)).header == []:
        table = wide
    table = with_headings(source, table, lambda r: heads_values(table, r, graph))
    body = table.body
    if not len(body):
        if table.header and graph and graph.n:
            source.note("it holds only a header")
        return Vector([]), body if len(table.headings) > 1 and graph else None
    if table.width == 1 and table.roles[0] in ("name", "vertex"):
        raise MalformedError(
            f"its one column is headed {brief(table.headings[0])}: the values are missing"
        )
    if not table.header:
        if _has_decimal_commas(source, body, graph):
            rows = ((line, [",".join(cells)]) for line, cells in body.text_rows())
            return grid_of(rows), None
        if len(body) == 1 and (
            graph is None or body.width > 2 or (body.words.typed and body.width == graph.n)
        ):
            return body.numbers(source), None
    if not source.options.stated(SIDE_ROLES):
        _require_shape(source, table, named=graph is not None)
    name, value = name_and_value(source, table, graph, table.having("value"))
    if table.header:
        table.note_ignored({value, value if name is None else name}, source.note)
    values = table.column(value)
    if name is None or (graph and only_counts_rows(source, table, name, graph)):
        return values, None
    return values, table.column(name)


def _read(source: Source, graph: Hypergraph | None) -> _Found:
    if source.is_json:
        return _from_json(source, graph)
    found = load(source)
    if isinstance(found, Table):
        return _from_table(source, found, graph)
    if sum(size != 1 for size in found.shape) > 1:
        raise MalformedError(
            f"expected a vector of real numbers, not an array of shape {found.shape}"
        )
    if not isinstance(found, Matrix):
        if found.dtype.kind not in "fiu":
            raise MalformedError(f"expected a vector of real numbers, not {found.dtype}")
        return exact_values(found.ravel(), "values"), None
    at = found.row + found.column
    for i in np.flatnonzero(repeated(at)):
        raise MalformedError(f"{found.entry_place(i)}: this entry is repeated")
    return scattered(found.exact(np.arange(len(at))), at, math.prod(found.shape)), None


def _numbers(source: Source, values: Vector | Grid) -> Vector:
    return values.numbers(source) if isinstance(values, Grid) else values


def _vertices(graph: Hypergraph, values: Vector | Grid, names: Grid | None) -> np.ndarray:
    """The position of the vertex of each value."""
    if names is None:
        if len(values):
            require_known_order(graph, "value")
        require_one_each(graph, len(values))
        return np.arange(graph.n)
    digits = (
        isinstance(values, Grid)
        and min(values.cells.min(initial=0), names.cells.min(initial=0)) >= 0
    )
    hint = _COMMA_HINT if digits and names.delimiter == "," and len(names) == graph.n else ""
    vertices = positions_of(graph, names, hint)
    for r in np.flatnonzero(repeated(vertices)):
        first = names.place(np.argmax(vertices == vertices[r]))
        name = brief(names.row(r)[0])
        raise MalformedError(f"{names.place(r)}: the name {name} is repeated from {first}{hint}")
    return vertices


def read_named_values(
    file: Input, graph: Hypergraph, options: object = None, unbounded: str | None = None
) -> tuple[np.ndarray, Vector]:
    """The positions of the vertices that a file gives a value, and their values.

    A missing cell gives none. Nor, for a bound, does ``unbounded``, which is "inf" or "-inf".
    """
    with opened(file, for_side_file(options)) as source:
        values, names = _read(source, graph)
        vertices = _vertices(graph, values, names)
        if isinstance(values, Grid):
            absent = {"", *map(str.lower, MARKERS), unbounded, unbounded and f"{unbounded}inity"}
            words = zip(values.distinct.tolist(), values.texts(values.distinct), strict=True)
            cells = [EMPTY, *(cell for cell, text in words if text.lower().lstrip("+") in absent)]
            given = ~np.isin(values.cells, cells)
            vertices, values = vertices[given], values.only_rows(given)
        return vertices, _numbers(source, values)


def read_values(
    file: Input, graph: Hypergraph, *, missing_is_zero: bool, options: object = None
) -> Vector:
    """One value for each vertex. ``options`` is the parsed command line, or those of INPUT.

    Raises:
        NotFiniteError: for NaN or infinity.
        WrongLengthError: for too few or too many values, or a vertex that must have one.
        MalformedError: for anything else, such as an unknown or repeated name.
    """
    with opened(file, for_side_file(options)) as source:
        values, names = _read(source, graph)
        vector = _numbers(source, values)
        return placed(graph, vector, _vertices(graph, values, names), missing_is_zero)


def read_numbers(file: Input, options: object = None) -> Vector:
    """A bare list of numbers, of any length."""
    with opened(file, for_side_file(options)) as source:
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
