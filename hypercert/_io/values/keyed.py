"""Tables about the vertices of a known hypergraph: their headings, and the vertices named."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from certify import Hypergraph, MalformedError

from ..._read_options import SIDE_ROLES
from ..model import UnorderedHypergraph, lookup, unknown_vertex
from ..sources import Source
from ..tables import (
    INTEGER,
    WORD,
    Grid,
    Table,
    counts_up,
    grid_of,
    looks_numeric,
    note_skipped,
    role,
)

_NO_VALUE = re.compile(r"n/?a|none|null|missing|<NA>|#.*[!?A]|-+", re.IGNORECASE)
_MOST_HEADINGS = 5


def is_vertex(graph: Hypergraph | None, text: str) -> bool:
    return graph is not None and lookup(graph, text) is not None


def spans(column: Grid, count: int) -> bool:
    """Whether a column is so long with its blank rows, which may be missing cells."""
    return column.width == 1 and bool(column.lines[-1] - column.lines[0] + 1 == count)


def counts_columns(table: Table, r: int, graph: Hypergraph | None) -> bool:
    """Whether a row is the ``0`` or ``0,1`` that pandas puts above columns with no names."""
    cells, below = table.body.row(r), table.body.rows(r + 1)
    below_header = (
        r > 0 and table.body.sizes[r - 1] == len(cells) and role(table.body.row(r - 1)[0])
    )
    if graph is None or below_header or not counts_up(cells, below.width):
        return False
    if len(below) == graph.n or len(cells) == 1:
        return len(below) == graph.n
    names = below.columns(0)
    if is_vertex(graph, "0"):
        return 0 in names.cells and len(below) > 1
    return WORD in names.kinds or INTEGER not in below.columns(1).kinds or len(cells) > 2


def _is_value(text: str) -> bool:
    return looks_numeric(text) or bool(_NO_VALUE.fullmatch(text))


def heads_values(table: Table, r: int, graph: Hypergraph | None) -> bool:
    """Whether a row is a title or a header above numbers. A bad value must not pass for one."""
    cells, below = table.body.row(r), table.body.rows(r + 1)
    if len(cells) > 1 and not cells[0]:  # Above the index of a data frame.
        return len(cells) > 2 or cells[1] == "0" or not looks_numeric(cells[1])
    if counts_columns(table, r, graph):
        return True
    if _NO_VALUE.fullmatch(cells[-1]) or (looks_numeric(cells[0]) and " " not in cells[0]):
        return False
    if graph is not None and is_vertex(graph, cells[0]):  # A vertex may be called x, or name.
        if len(cells) == 1:
            return role(cells[0]) == "value" and (len(below) == graph.n or table.quoted)
        return any(map(role, cells[1:])) and not any(map(_is_value, cells[1:]))
    if len(cells) == 1:
        return any(map(str.isalpha, cells[0]))
    if not looks_numeric(cells[1]) or (cells[1:] == ["0"] and len(below)):  # a Series with no name
        return True
    if len(below) < 2:
        return False
    # A title with a number in it, such as `Demand 2024`, shows by what follows it.
    above_a_header = not _is_value(below.row(0)[-1]) and not is_vertex(graph, below.row(0)[0])
    return above_a_header or bool((below.sizes[-2:] == 1).all())


def note_header(source: Source, grid: Grid, r: int) -> None:
    why = "; it names no vertex, and is taken for a header" if grid.sizes[r] > 1 else ""
    note_skipped(source, grid.rows(r), 1, why)


def with_headings(source: Source, table: Table, is_heading: Callable[[int], bool]) -> Table:
    """The table with its titles gone, and its header apart."""
    if table.header is not None:
        return table
    grid, count = table.body, 0
    while count < min(_MOST_HEADINGS, len(grid)) and is_heading(count):
        count += 1
    count = table.header_row([column for _, column in source.options.stated(SIDE_ROLES)]) or count
    for r in range(count):
        if not any(map(role, grid.row(r))) and not table.quoted:
            note_header(source, grid, r)
    table = table.under(count)
    # Between spaces, `Demand vector` is a title, though it has a word for each column.
    vague = table.is_spaced and not table.having("name", "vertex", "noun", "index")
    named = source.options.stated(SIDE_ROLES) or table.body.width == 1
    if len(table.headings) < table.body.width or table.has_sentence or (vague and not named):
        return replace(table, header=[])
    return table


def require_known_order(graph: Hypergraph, noun: str) -> None:
    if isinstance(graph, UnorderedHypergraph):
        raise MalformedError(
            f"the vertex ids have gaps or are out of order, so one {noun} a line is ambiguous; "
            f"give name,{noun} rows"
        )


def only_counts_rows(source: Source, table: Table, c: int, graph: Hypergraph) -> bool:
    """Whether the index only numbers a row for each vertex, as pandas does from 0 and R from 1."""
    column = table.column(c)
    if column.words.typed or table.quoted:
        column = grid_of([(0, column.texts())])
    if table.roles[c] != "index" or len(table.body) != graph.n or not column.counts_from(0, 1):
        return False
    if all(is_vertex(graph, text) for text in column.texts()):
        return False
    source.note("its index only numbers the rows, which were taken in the order of the vertices")
    return True


def positions_of(graph: Hypergraph, names: Grid, hint: str = "") -> np.ndarray:
    """The position of the vertex that each cell names."""
    known, cells = graph.names, names.cells
    if isinstance(known, range) and known.step == 1 and cells.min(initial=0) >= 0:
        positions = np.where((known.start <= cells) & (cells < known.stop), cells - known.start, -1)
    else:
        found = (lookup(graph, text) for text in names.texts())
        positions = np.fromiter((-1 if v is None else v for v in found), np.int64, len(cells))
    for r in np.flatnonzero(positions < 0):
        raise MalformedError(f"{names.place(r)}: {unknown_vertex(graph, names.row(r)[0])}{hint}")
    return positions
