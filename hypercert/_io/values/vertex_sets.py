"""A set of vertices: one name a line, or a column of any table."""

import re

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..containers import load_table
from ..model import lookup, unknown_vertex, whole_number
from ..sources import Input, Source, side_file
from ..tables import EMPTY, Grid, Table, grid_of, note_skipped, role
from .keyed import data_columns, is_vertex, numbers_rows, stated_columns

_MARKS = ("in_improved", "in_cut")  # The first that a table has says which rows are the set.
_FORM = "a set is one name a line"


def unquoted(line: str) -> str:
    return line[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")*+"', line) else line


def _lines(text: str, graph: Hypergraph) -> Grid:
    """Each line as one name, commas and all. A spreadsheet adds quotes, and empty cells."""
    rows = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line and is_vertex(graph, line):
            rows.append((number, [line]))
        elif (name := unquoted(line.strip(",; \t")).strip()) and not line.startswith("#"):
            rows.append((number, [name]))
    return grid_of(rows)


def _with_header(source: Source, table: Table, graph: Hypergraph) -> Table:
    """A mistyped name must not pass for a heading, nor a 0 among vertices that count from 1."""
    grid, stated = table.body, [column for _, column in source.options.stated(["name"])]
    if table.header == [] and len(grid) == 1:  # a row vector
        return Table(grid.transposed(), [])
    if table.header is not None or not len(grid):
        return table
    if count := next(filter(None, map(table.header_row, [stated, *zip(_MARKS)])), None):
        return table.under(count)
    first = grid.row(0)[0]
    if is_vertex(graph, first) or len(grid) < 2:
        return table.under(0)
    if role(first) == "noun" or (first == "0" and not grid.rows(1).is_numeric):
        note_skipped(source, grid, 1)
        return table.under(1)
    of_r = table.quoted and first == "x"
    return table.under(int(of_r or role(first) in ("index", "name", "vertex")))


def _marked(table: Table, mark: int, name: int) -> Grid:
    table.require_fit()
    names, marks = table.column(name), list(map(whole_number, table.column(mark).texts()))
    for r in (r for r, value in enumerate(marks) if value not in (0, 1)):
        raise MalformedError(
            f"{names.place(r)}: expected {table.width} cells, and 0 or 1 as {table.spelled(mark)}"
        )
    return names.only_rows(np.array(marks, bool))


def _members(source: Source, table: Table, graph: Hypergraph) -> Grid | None:
    """The column of names, less the rows that are marked as out. None if nothing tells which."""
    headings = list(map(str.lower, table.headings))
    named = table.having("vertex") + table.having("name")
    for mark in (mark for mark in _MARKS if mark in headings):
        return _marked(table, headings.index(mark), named[0]) if named else None
    if (c := stated_columns(source, table).get("name")) is None:
        c, *others = data_columns(table) or [0]
        has_own_index = c and c not in named and not numbers_rows(table.column(0))
        if others or (has_own_index and is_vertex(graph, table.body.row(0)[0])):
            return None  # Such an index may be the names, beside their values.
    return table.column(c).only_rows(table.column(c).cells != EMPTY)


def _names(source: Source, graph: Hypergraph) -> Grid:
    """Text is a table only if it is no list of vertices, and has a header or a stated column."""
    lines = None if source.container else _lines(source.text, graph)
    if lines is not None and all(is_vertex(graph, text) for text in lines.texts()):
        return lines
    if lines is None or source.kind:
        names = _members(source, _with_header(source, load_table(source), graph), graph)
        if names is None:
            raise MalformedError(f"{_FORM}, or the column that --columns name=COLUMN gives")
        return names
    try:
        table = _with_header(source, load_table(source), graph)
    except MalformedError:
        return lines
    if len(table.headings) == 1 and table.headings[0].lower() not in _MARKS:
        return lines.only_rows(lines.lines >= table.body.lines.min(initial=lines.lines[-1] + 1))
    is_table = table.header or stated_columns(source, table)
    names = _members(source, table, graph) if is_table else None
    return lines if names is None else names


def read_vertex_set(file: Input, graph: Hypergraph, options: object = None) -> list[int]:
    """The positions of the vertices, in the order of the file."""
    with side_file(file, options) as source:
        names = _names(source, graph)
        found: dict[int, int] = {}
        for r, name in enumerate(names.texts()):
            v = lookup(graph, name)
            if v is None or ("," in name and "," not in str(graph.names[v])):  # 1,0 is not 1.0
                raise MalformedError(
                    f"{names.place(r)}: {unknown_vertex(graph, name)}; {_FORM}, "
                    "or the column that --columns name=COLUMN gives"
                )
            if (first := found.setdefault(v, r)) != r:
                raise MalformedError(
                    f"{names.place(r)}: {brief(name)} is also on {names.place(first)}; "
                    f"{_FORM}, not a value for each vertex"
                )
        return list(found)
