"""Tables about the vertices of a known hypergraph: which rows are headings, which column names."""

import re
import shlex
from collections.abc import Callable
from dataclasses import replace
from typing import cast

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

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


def counts_columns(table: Table, r: int, graph: Hypergraph | None) -> bool:
    """Whether a row is the ``0`` or ``0,1`` that pandas puts above columns with no names."""
    cells, below = table.body.row(r), table.body.rows(r + 1)
    if not counts_up(cells, below.width) or graph is None:
        return False
    if len(below) == graph.n or len(cells) == 1:
        return len(below) == graph.n
    names = below.columns(0)
    if is_vertex(graph, "0"):
        return 0 in names.cells and len(below) > 1
    return WORD in names.kinds or INTEGER not in below.columns(1).kinds or len(cells) > 2


def heads_values(table: Table, r: int, graph: Hypergraph | None) -> bool:
    """Whether a row is a title or a header above numbers. A bad value must not pass for one."""
    cells, below = table.body.row(r), table.body.rows(r + 1)
    if len(cells) > 1 and not cells[0]:  # Above the index of a data frame.
        return len(cells) > 2 or cells[1] == "0" or not looks_numeric(cells[1])
    if counts_columns(table, r, graph):
        return True
    if _NO_VALUE.fullmatch(cells[-1]) or (looks_numeric(cells[0]) and " " not in cells[0]):
        return False
    if is_vertex(graph, cells[0]):
        return role(cells[-1]) == "value" and (
            len(cells) > 1 or len(below) == cast(Hypergraph, graph).n or table.quoted
        )
    if len(cells) == 1:
        return any(map(str.isalpha, cells[0]))
    above_a_column = len(below) > 1 and (below.sizes[-2:] == 1).all()
    unnamed = cells[1:] == ["0"] and len(below) > 0  # a Series that has a named index
    above_a_header = (
        len(below) > 1
        and not looks_numeric(below.row(0)[-1])
        and not _NO_VALUE.fullmatch(below.row(0)[-1])
        and not is_vertex(graph, below.row(0)[0])
    )
    return above_a_column or unnamed or above_a_header or not looks_numeric(cells[1])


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
    spaced = grid.delimiter == " " and table.body.width == 1  # Such as `Vertex demand`.
    is_title = len(table.headings) < table.body.width or (spaced and len(table.headings) > 1)
    return replace(table, header=[]) if is_title else table


def _names_among(source: Source, table: Table, graph: Hypergraph, value: int) -> int | None:
    """The column of names. A data frame's index is that only if no other column is."""
    if named := [c for c in table.having("name", "vertex") if c != value]:
        exact = [
            c for c in named if all(is_vertex(graph, t) for t in table.column(c).sample.texts())
        ]
        found = exact or named
    else:
        others = [
            c for c in range(table.width) if c != value and table.roles[c] not in ("index", "value")
        ]
        texts = {c: table.column(c).sample.texts() for c in others[:20]}
        found = [
            c for c, cells in texts.items() if c < value and any(is_vertex(graph, t) for t in cells)
        ]
        late = [
            c
            for c, cells in texts.items()
            if c > value and all(is_vertex(graph, t) for t in cells) and not table.column(c).repeats
        ]
        index = table.index_columns()[-1:]
        if (
            index
            and WORD in table.column(index[0]).kinds
            and is_vertex(graph, table.column(index[0]).row(0)[0])
        ):
            return index[0]
        found = (
            found
            or (index + late if index else late)
            or [c for c in texts if c < value or any(is_vertex(graph, t) for t in texts[c])][:1]
        )
    if len(found) > 1 and len({tuple(table.column(c).cells.tolist()) for c in found}) > 1:
        ways = (shlex.quote(f"name={table.spelled(c)},value={table.spelled(value)}") for c in found)
        raise MalformedError(
            "several columns may name the vertices; give "
            + " or ".join(f"--columns {way}" for way in ways)
        )
    return found[0] if found else None


def name_and_value(
    source: Source, table: Table, graph: Hypergraph | None, headed: list[int]
) -> tuple[int | None, int]:
    """The column of names, if there is one, and of values. Those ``headed`` are called values."""
    stated = source.options.stated(SIDE_ROLES)
    by_heading = all(column.casefold() in map(str.casefold, table.headings) for _, column in stated)
    given: dict[str, int] = {}
    if stated and (by_heading or table.width > 2):  # A plain file beside the one meant stays plain.
        given = {
            name.replace("label", "value"): c for name, c in table.find_all(stated, source.note)
        }
    data = [
        c for c in range(table.width) if c not in table.index_columns() and c != given.get("name")
    ]
    if "value" not in given:
        unnamed = [c for c in data if table.roles[c] not in ("name", "vertex")]
        if (
            len(headed) != 1
            and len(unnamed) != 1
            and len(data) > 2 - ("name" in given)
            and table.header
        ):
            ways = (shlex.quote(f"value={table.spelled(c)}") for c in (headed or unnamed)[-4:])
            raise MalformedError(
                f"its header {brief(table.header)} does not tell which column has the values; "
                "give " + " or ".join(f"--columns {way}" for way in ways)
            )
        given["value"] = (headed if len(headed) == 1 else unnamed or data or [0])[-1]
    value, name = given["value"], given.get("name")
    if name is None and graph is not None and table.width > 1:
        name = _names_among(source, table, graph, value) if table.header else data[0]
    return name, value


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
