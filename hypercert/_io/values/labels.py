"""A file of labels: ``name,label`` rows, or one label a line."""

from collections.abc import Hashable

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..._read_options import SIDE_ROLES
from ..containers import load_table
from ..model import counted, is_mistyped, note_lookalikes
from ..sources import Input, Source, side_file
from ..tables import EMPTY, HEADER_WITHIN, Grid, Table, looks_numeric, role, without_missing_classes
from .keyed import (
    counts_columns,
    is_vertex,
    name_and_value,
    names_at,
    positions_of,
    require_known_order,
    spans,
    with_headings,
)

_LABEL_HEADINGS = ("label", "labels", "class", "category", "type", "group", "value")


def _is_one_column(grid: Grid, graph: Hypergraph) -> bool:
    """Whether there is one label a line, below any titles."""
    wide = np.flatnonzero(grid.sizes > 1)
    in_titles = wide.max(initial=-1) < min(HEADER_WITHIN, len(grid) - 1)
    return in_titles and not any(
        is_vertex(graph, grid.row(r)[0]) or not grid.row(r)[0] for r in wide
    )


def _heads_labels(table: Table, r: int, graph: Hypergraph) -> bool:
    grid, cells, below = table.body, table.body.row(r), table.body.rows(r + 1)
    if counts_columns(grid, r, graph) or (cells == ["0"] and spans(below, graph.n)):
        return True
    if not cells[0]:  # Above the index of a data frame.
        return EMPTY not in below.columns(0).cells
    if is_vertex(graph, cells[0]):
        return False
    known = any(cell.lower() in _LABEL_HEADINGS for cell in cells)
    if len(below) and _is_one_column(grid, graph):
        # Rows too many are headings, unless they are labels too.
        fresh = not grid.rows(r, r + 1).shares_with(below) and not looks_numeric(cells[0])
        return fresh and (known or len(below) >= graph.n or spans(below, graph.n))
    if not cells[0][:1].isalpha() and " " not in cells[0]:
        return False
    if known or (r == 0 and role(cells[0])):
        return True
    if r and grid.sizes[r - 1] > 1 and cells[1:] != ["0"]:  # The header is above.
        return False
    recurs = len(cells) == 2 and grid.cells[grid.starts[r] + 1] in below.columns(1).cells
    return len(cells) != 2 or not (recurs or is_mistyped(graph, cells[0]))


def classes_in(source: Source, table: Table, c: int) -> list[str]:
    """The text of each class in a column, which is empty where the class is missing."""
    column = without_missing_classes(source, table.column(c), table.quoted)
    texts = column.texts(column.distinct)
    note_lookalikes(texts, "classes", source.guess)
    for text in (text for text in texts if text.endswith(".0") and text[:-2] in texts):
        source.guess(f"{brief(text)} and {brief(text[:-2])} look alike, yet are two classes")
    if "-1" in texts and len(texts) > 2 and source.options.missing is None:
        source.guess("-1 was read as a class; if it marks a missing one, give --missing -1")
    return column.texts()


def _in_order(source: Source, table: Table, graph: Hypergraph, first_line: int) -> np.ndarray:
    """The vertex of each row, for one label a line. A blank line may be a vertex with no label."""
    body = table.body
    if len(body) == graph.n:
        vertices = np.arange(graph.n)
    else:
        vertices = body.lines - first_line
        height = None if source.container or body.words.typed else source.text.count("\n")
        last = vertices[-1] if len(vertices) else graph.n
        if last != graph.n - 1 and not (last < graph.n and height == first_line + graph.n - 1):
            raise MalformedError(
                "expected name,label rows, or one label a line; it has "
                f"{counted(len(body), 'label')}, for {counted(graph.n, 'vertex', 'vertices')}"
            )
    require_known_order(graph, "label")
    return vertices


def _labelled(source: Source, graph: Hypergraph) -> tuple[Table, np.ndarray, int]:
    """The table, the vertex of each of its rows, and the column of labels."""
    whole = load_table(source)
    table = with_headings(source, whole, lambda r: _heads_labels(whole, r, graph))
    body, skipped = table.body, len(whole.body) - len(table.body)
    if not source.options.stated(SIDE_ROLES):
        for r in np.flatnonzero(body.sizes > (len(table.headings) or 2)):
            raise MalformedError(f"{body.place(r)}: expected name,label, not {brief(body.row(r))}")
    headed = [c for c, cell in enumerate(table.headings) if cell.lower() in _LABEL_HEADINGS]
    name, value = name_and_value(source, table, graph, headed)
    if (names := names_at(source, table, name, graph)) is not None:
        return table, positions_of(graph, names), value
    labels = table.column(value)
    if len(body) > 2 and not labels.repeats and all(is_vertex(graph, t) for t in labels.texts()):
        raise MalformedError("expected name,label rows; these are names alone")
    first_line = whole.body.lines[skipped - 1] + 1 if skipped else 1
    return table, _in_order(source, table, graph, first_line), value


def read_labels(file: Input, graph: Hypergraph, options: object = None) -> dict[Hashable, str]:
    """The class of each vertex that has one."""
    with side_file(file, options) as source:
        table, vertices, column = _labelled(source, graph)
        known: dict[Hashable, str] = {}
        for r, kind in enumerate(classes_in(source, table, column)):
            name = graph.names[vertices[r]]
            if kind and known.setdefault(name, kind) != kind:
                place = table.body.place(r)
                raise MalformedError(f"{place}: the vertex {brief(name)} has two labels")
        return known
