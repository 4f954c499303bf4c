"""Numbers in a table: one a line, all in one row, or beside the names of their vertices."""

import re
from typing import TypeAlias

import numpy as np

from certify import Hypergraph, MalformedError, Vector
from certify.internal import brief

from ..._read_options import SIDE_ROLES
from ..model import NotFiniteError, WrongLengthError
from ..sources import Source
from ..tables import EMPTY, Grid, Table, counts_up, grid_of
from .columns import name_and_value
from .keyed import heads_values, is_vertex, only_counts_rows, spans, with_headings

COMMA_HINT = "; for decimal commas, give --decimal comma"
_DECIMAL_COMMA = re.compile(r"[-+−]?[0-9]++(,[0-9]++)?([eE][-+]?[0-9]++)?")

FoundValues: TypeAlias = tuple[Vector | Grid, Grid | None]  # The values, and any names.


def _has_decimal_commas(source: Source, body: Grid, graph: Hypergraph | None) -> bool:
    """Whether lines such as ``-0,5`` are numbers with a decimal comma, and not ``name,value``."""
    if body.delimiter != "," or body.width != 2 or source.container:
        return False
    if source.options.decimal:
        likely = source.options.decimal == "comma"
    elif graph is None:
        likely = not body.is_rectangular
    else:
        first = body.columns(0)
        words = first.texts(first.cells[first.cells < 0]) if len(body) == graph.n else []
        likely = any(text.startswith(("-", "−")) and not is_vertex(graph, text) for text in words)
    return likely and all(_DECIMAL_COMMA.fullmatch(",".join(row)) for _, row in body.text_rows())


def _turned(table: Table, graph: Hypergraph) -> Table | None:
    """A row of values below a row of names, as two columns."""
    rows = table.body
    if table.header and len(rows) == 1:
        both = [(0, table.header), (int(rows.lines[0]), rows.values())]
        rows = grid_of(both, typed=rows.words.typed)
    elif table.header:
        return None
    if len(rows) != 2 or rows.width < 3 or not rows.is_rectangular:
        return None
    rows = rows.without_columns(0) if rows.cells[0] == EMPTY else rows
    if all(is_vertex(graph, text) for text in rows.row(0)):
        return Table(rows.transposed(), [])
    return Table(rows.rows(1).transposed(), []) if counts_up(rows.row(0), graph.n) else None


def _require_shape(source: Source, table: Table, named: bool) -> None:
    """Every row is one value, or a name and a value, or as its header says."""
    body = table.body
    width = len(table.headings) or (2 if named and max(body.sizes[[0, -1]]) > 1 else 1)
    wrong = body.sizes > width
    if width > 1 and source.kind is None and not body.words.typed and (body.sizes < 2).any():
        lines = source.text.split("\n")
        for r in np.flatnonzero(body.sizes < 2):  # `name,` is how pandas saves NaN.
            wrong[r] = body.delimiter == " " or body.delimiter not in lines[body.lines[r] - 1][-2:]
    for r in np.flatnonzero(wrong):
        expected = {1: "one value", 2: "name,value"}.get(
            width, f"the columns {brief(table.header)}"
        )
        commas = body.delimiter == "," and _DECIMAL_COMMA.fullmatch(",".join(body.row(r)))
        hint = COMMA_HINT if commas else ""
        raise MalformedError(
            f"{body.place(r)}: expected {expected}, not {brief(body.row(r))}{hint}"
        )


def _without_header(source: Source, body: Grid, graph: Hypergraph | None) -> Vector | Grid | None:
    """The values, if they stand alone in some way other than one a line."""
    if source.container and graph and body.row(0) == ["0"] and spans(body.rows(1), graph.n):
        raise NotFiniteError("a cell of its column is empty")  # That 0 is pandas' header.
    if _has_decimal_commas(source, body, graph):
        return grid_of((line, [",".join(cells)]) for line, cells in body.text_rows())
    may_be_a_pair = graph and body.width == 2 and not (body.words.typed and graph.n == 2)
    return body.numbers(source) if len(body) == 1 and not may_be_a_pair else None


def table_values(source: Source, table: Table, graph: Hypergraph | None) -> FoundValues:
    """Without a graph, the values must have no names."""
    whole = (graph and _turned(table, graph)) or table
    table = with_headings(source, whole, lambda r: heads_values(whole, r, graph))
    body = table.body
    if not len(body):
        if len(whole.body) + len(whole.headings) and graph and graph.n:
            raise WrongLengthError("it holds only a header, and no values")
        return Vector([]), body if len(table.headings) > 1 and graph else None
    if table.width == 1 and table.roles[0] in ("name", "vertex"):
        raise MalformedError(f"its one column is headed {table.title(0)}: the values are missing")
    if not table.header and (values := _without_header(source, body, graph)) is not None:
        return values, None
    if not source.options.stated(SIDE_ROLES):
        _require_shape(source, table, named=graph is not None)
    name, value = name_and_value(source, table, graph, table.having("value"))
    if table.header:
        bars = [c for c, heading in enumerate(table.headings) if heading in ("lower", "upper")]
        table.note_ignored({value, value if name is None else name, *bars}, source.note)
    if name is None or (graph and only_counts_rows(source, table, name, graph)):
        return table.column(value), None
    return table.column(value), table.column(name)
