"""Numbers in a table: one a line, in one row, beside their vertices, or in several columns."""

import re
from typing import TypeAlias

import numpy as np

from certify import Hypergraph, MalformedError, Vector
from certify.internal import brief

from ..._read_options import SIDE_ROLES
from ..model import NotFiniteError, WrongLengthError, is_mistyped
from ..sources import Source
from ..tables import MARKERS, WORD, Grid, Table, counts_up, grid_of, looks_numeric, role
from .keyed import (
    counts_columns,
    data_columns,
    is_vertex,
    name_and_value,
    names_at,
    spans,
    which_columns,
    with_headings,
)

COMMA_HINT = "; for decimal commas, give --decimal comma"
_DECIMAL_COMMA = re.compile(r"[-+−]?[0-9]++(,[0-9]++)?([eE][-+]?[0-9]++)?")
_NO_VALUE = re.compile(r"n/?a|none|null|missing|<NA>|#.*[!?A]|-+", re.IGNORECASE)

FoundValues: TypeAlias = tuple[Vector | Grid, Grid | None]  # The values, and any names.


def _is_value(text: str) -> bool:
    return looks_numeric(text) or bool(_NO_VALUE.fullmatch(text))


def _is_heading(table: Table, r: int, graph: Hypergraph | None) -> bool:
    """Whether a row is a title or a header above numbers. A bad value must not pass for one."""
    cells, below = table.body.row(r), table.body.rows(r + 1)
    if len(cells) > 1 and not cells[0]:  # Above the index of a data frame.
        return len(cells) > 2 or cells[1] == "0" or not looks_numeric(cells[1])
    if counts_columns(table.body, r, graph):
        return True
    if _NO_VALUE.fullmatch(cells[-1]) or (looks_numeric(cells[0]) and " " not in cells[0]):
        return False
    if graph is not None and is_vertex(graph, cells[0]):  # A vertex may be called x, or name.
        if len(cells) == 1:
            return role(cells[0]) == "value" and (len(below) == graph.n or table.quoted)
        return any(map(role, cells[1:])) and not any(map(_is_value, cells[1:]))
    if len(cells) == 1:
        return any(map(str.isalpha, cells[0]))
    if not looks_numeric(cells[1]):
        return True
    if cells[1:] == ["0"] and len(below):  # Above a Series with no name, or a vertex held at 0.
        return bool(role(cells[0])) or graph is None or not is_mistyped(graph, cells[0])
    if len(below) < 2:
        return False
    # A title with a number in it, such as `Demand 2024`, shows by what follows it.
    above_a_header = not _is_value(below.row(0)[-1]) and not is_vertex(graph, below.row(0)[0])
    return above_a_header or bool((below.sizes[-2:] == 1).all())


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
    if len(rows) + bool(table.header) != 2 or table.width < 3 or not rows.is_rectangular:
        return None
    names, values = table.header or rows.row(0), rows.rows(len(rows) - 1).values()
    pairs = [(int(rows.lines[-1]), pair) for pair in zip(names, values, strict=False)]
    grid = grid_of(pairs[not names[0] :], typed=rows.words.typed)
    names = grid.columns(0).texts()
    if all(is_vertex(graph, text) for text in names):
        return Table(grid, [])
    return Table(grid.columns(1), []) if counts_up(names, graph.n) else None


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
        form = {1: "one value", 2: "name,value"}.get(width, f"the columns {brief(table.header)}")
        commas = body.delimiter == "," and _DECIMAL_COMMA.fullmatch(",".join(body.row(r)))
        hint = COMMA_HINT if commas else ""
        raise MalformedError(f"{body.place(r)}: expected {form}, not {brief(body.row(r))}{hint}")


def _without_header(source: Source, body: Grid, graph: Hypergraph | None) -> Vector | Grid | None:
    """The values, if they stand alone in some way other than one a line."""
    if source.container and graph and body.row(0) == ["0"] and spans(body.rows(1), graph.n):
        raise NotFiniteError("a cell of its column is empty")  # That 0 is pandas' header.
    if _has_decimal_commas(source, body, graph):
        return grid_of((line, [",".join(cells)]) for line, cells in body.text_rows())
    may_be_a_pair = graph and body.width == 2 and not (body.words.typed and graph.n == 2)
    return body.numbers(source) if len(body) == 1 and not may_be_a_pair else None


def one_column(source: Source, table: Table, graph: Hypergraph | None) -> FoundValues:
    """Without a graph, the values must have no names."""
    whole = (graph and _turned(table, graph)) or table
    table = with_headings(source, whole, lambda r: _is_heading(whole, r, graph))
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
    return table.column(value), names_at(source, table, name, graph)


def _with_several_headings(source: Source, whole: Table, graph: Hypergraph) -> Table:
    def is_heading(r: int) -> bool:  # Its other cells may be numbers, such as years.
        first = whole.body.row(r)[0]
        is_data = looks_numeric(first) or is_vertex(graph, first) or first in ("", *MARKERS)
        if r and whole.body.sizes[r - 1] == whole.body.width > 1:  # The header is above.
            return False
        return _is_heading(whole, r, graph) or not is_data

    table = with_headings(source, whole, is_heading)
    headed = whole.under(len(whole.body) - len(table.body))
    return headed if headed.is_headed and not headed.has_sentence else table


def _names_of_several(source: Source, table: Table, graph: Hypergraph) -> int | None:
    """The column that a heading gives; or else the first, unless it is plainly one of values."""
    if stated := source.options.stated(["name"]):
        return table.find_all(stated, source.guess)[0][1]
    if headed := table.having("name", "vertex"):
        return headed[0]
    c, *others = data_columns(table)
    if others and source.kind not in ("npy", "npz", "mat", "mtx"):
        texts = set((first := table.column(c)).texts())
        known = sum(is_vertex(graph, text) for text in texts)
        words = WORD in first.kinds and texts.isdisjoint(MARKERS)
        if words or table.roles[c] == "noun" or (not c and 2 * known > len(first)):
            return c
        if known == len(first) > 2:
            ways = f"name={table.spelled(c)}", f"name={c}"
            raise which_columns(f"the index or {table.title(c)} may name the vertices", ways)
    return c - 1 if c else None


def several_columns(
    source: Source, table: Table, graph: Hypergraph
) -> tuple[dict[str, Grid], Grid | None]:
    """Each column of values by its heading, or its number from 1; and the column of names."""
    table = _with_several_headings(source, table, graph)
    if not len(table.body.cells):
        raise MalformedError("it holds no values")
    table.require_fit()
    name = _names_of_several(source, table, graph)
    chosen = [c for _, c in table.find_all(source.options.stated(["value"]), source.guess)]
    columns: dict[str, Grid] = {}
    for number, c in enumerate(chosen or [c for c in data_columns(table) if c != name], 1):
        if (heading := table.heading(c) or str(number)) in columns:
            raise MalformedError(f"two columns are called {brief(heading)}")
        columns[heading] = table.column(c)
    if not columns:
        raise MalformedError("it has names alone: the values are missing")
    return columns, names_at(source, table, name, graph)
