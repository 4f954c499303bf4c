"""Graphs as lists of neighbours or of edges: METIS, NetworkX's adjacency lists, and DIMACS."""

import re
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from certify import MalformedError, Vector
from certify.internal import brief

from ..model import (
    VERTEX_WEIGHTS_NOTE,
    Draft,
    Matrix,
    all_echoes,
    as_square,
    counted,
    first_pin_as_tail,
)
from ..sources import Source
from ..tables import Grid, Header, blank_lines, find_delimiter, find_header, split_grid
from .hmetis import require_counts

_METIS_COMMENT = re.compile(r"(?m)^[ \t]*%")
_DIMACS_HEADER = re.compile(r"(?i)\s*p[ \t]+(\w+)[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*(?=\n|$)")
_DIMACS_VERTEX = re.compile(r"(?m)^[ \t]*[nv][ \t].*")


def _two_pin_draft(
    names: Sequence[Hashable], ends: np.ndarray, weights: Vector | None, place: Callable[[int], str]
) -> Draft:
    return Draft(names, np.arange(len(ends) + 1) * 2, ends.ravel(), weights, place)


def _vertex_of_each_row(source: Source, header: Header, body: Grid, n: int) -> np.ndarray:
    """In METIS a blank line counts: it is a vertex with no neighbour. A comment does not."""
    if len(body) == n:
        return np.arange(n)
    lines = source.text.split("\n")
    comments = [
        i + 1 for i, line in enumerate(lines) if _METIS_COMMENT.match(line) and i >= header.line
    ]
    vertex = body.lines - header.line - 1 - np.searchsorted(comments, body.lines)
    for r in np.flatnonzero(vertex >= n):
        raise MalformedError(f"{body.place(r)}: the file goes on past its header's counts")
    return vertex


def read_metis(source: Source) -> Draft:
    header = find_header(source, "vertices edges [fmt [constraints]]", range(2, 5))
    n, m, fmt, constraints = [*header.counts, *[0, 1][len(header.counts) - 2 :]]
    require_counts(header.line, n, m)
    if fmt not in (0, 1, 10, 11, 100, 101, 110, 111):
        raise MalformedError(
            f"line {header.line}: fmt has three digits, each 0 or 1, not {brief(fmt)}"
        )
    body, step = header.body(), 1 + fmt % 10
    constraints = min(constraints or 1, body.width + 1)
    leading = fmt // 100 + fmt // 10 % 10 * constraints  # a size, and vertex weights
    vertex = _vertex_of_each_row(source, header, body, n)
    for r in np.flatnonzero((body.sizes < leading) | ((body.sizes - leading) % step > 0)):
        raise MalformedError(f"{body.place(r)}: its {body.sizes[r]} numbers do not fit fmt {fmt}")
    at = body.cell_columns - leading
    listed = body.only_cells((at >= 0) & (at % step == 0))
    if len(listed.cells) != 2 * m:
        raise MalformedError(
            f"line {header.line}: the header has {counted(m, 'edge')}, so {2 * m:,} neighbours "
            f"should be listed, not {len(listed.cells):,}"
        )
    row, column = vertex[listed.cell_rows], listed.integers("neighbour", 1, n) - 1
    weights = body.only_cells((at >= 0) & (at % step == 1))
    values = weights.numbers(source) if step == 2 else np.ones(2 * m, np.int64)
    names = range(1, n + 1)
    matrix = as_square(Matrix(names, names, row, column, values, listed.cell_place))
    if (row == column).any() or not matrix.is_symmetric():
        raise MalformedError("in a METIS graph, each edge stands on the lines of both its ends")
    if leading:
        source.note(VERTEX_WEIGHTS_NOTE)
    kept = np.flatnonzero(row < column)
    ends = np.column_stack((row[kept], column[kept]))
    return _two_pin_draft(names, ends, matrix.exact(kept), matrix.entries(kept).entry_place)


def read_adjacency_list(source: Source) -> Draft:
    """A vertex and its neighbours on each line. An edge listed from both ends is one edge."""
    if "{" in source.text:
        raise MalformedError("this is a multiline adjacency list: save the graph as an edge list")
    text = re.sub(r"(?m)^#.*|:(?=[ \t]|$)", "", source.text)
    grid = split_grid(text, find_delimiter(text)).filled()
    declared = grid.split_side(0)[0].ids()[0] if grid.sizes.all() else ()
    names, pins = grid.vertices(declared)
    later = np.flatnonzero(grid.cell_columns > 0)
    ends = np.column_stack((pins[grid.starts[grid.cell_rows[later]]], pins[later]))
    draft = _two_pin_draft(names, ends, None, lambda e: grid.cell_place(later[e]))
    draft.echoes = None if source.options.directed else all_echoes(draft)
    return draft


def _terminals(text: str, n: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The sources and the sinks of a flow problem, from its lines ``n v s`` and ``n v t``."""
    sides: dict[str, dict[int, None]] = {"s": {}, "t": {}}
    for line in _DIMACS_VERTEX.finditer(text):
        match = re.fullmatch(r"\s*n\s+([0-9]{1,18})\s+([st])\s*", line[0].lower())
        if not match or not 1 <= int(match[1]) <= n:
            number = text.count("\n", 0, line.start()) + 1
            raise MalformedError(
                f"line {number}: expected `n VERTEX s` or `n VERTEX t`, with a vertex from 1 to "
                f"{n}, not {brief(line[0])}"
            )
        sides[match[2]][int(match[1])] = None
    for v in sides["s"].keys() & sides["t"].keys():
        raise MalformedError(f"the vertex {v} is both a source and a sink")
    return tuple(sides["s"]), tuple(sides["t"])


def read_dimacs(source: Source) -> Draft:
    """``p edge n m``, then edges ``e u v [w]``; or ``p sp`` or ``p max``, then arcs ``a u v w``."""
    text = re.sub(r"(?mi)^[ \t]*c(?:[ \t].*)?$", "", source.text)
    if not (header := _DIMACS_HEADER.match(text)):
        raise MalformedError("expected the header `p edge VERTICES EDGES`")
    line, n, m = text.count("\n", 0, header.end()) + 1, int(header[2]), int(header[3])
    require_counts(line, n, m)
    is_flow = header[1].lower() == "max"
    terminals = _terminals(text, n) if is_flow else ((), ())
    text, ignored = _DIMACS_VERTEX.subn("", blank_lines(text, line))
    if ignored and not is_flow:
        source.note(VERTEX_WEIGHTS_NOTE)
    arcs = bool(re.search(r"(?m)^[ \t]*a[ \t]", text))
    body = split_grid(re.sub(rf"(?m)^[ \t]*{'a' if arcs else 'e'}[ \t]", "", text), " ")
    width = 3 if is_flow or (len(body) and body.sizes[0] > 2) else 2
    body.require_width(width, "two vertices and a weight" if width == 3 else "two vertices")
    ends = body.columns(0, 1).integers("vertex", 1, n).reshape(-1, 2) - 1
    weights = body.columns(2).numbers(source) if width == 3 else None
    draft = _two_pin_draft(range(1, n + 1), ends, weights, body.place)
    draft.terminals, draft.may_echo = terminals, True
    if arcs:
        draft.sides = first_pin_as_tail(draft.starts)
    elif not (weights or source.options.directed or source.options.both_ways):
        draft.echoes, draft.may_echo = all_echoes(draft), False
    once = len(ends) - (0 if draft.echoes is None else len(draft.echoes))
    # Some files count each undirected edge from both ends.
    if m not in (len(ends), once, len(ends) * (1 if is_flow else 2)):
        raise MalformedError(
            f"line {line}: the header has {counted(m, 'edge')}, and the file {len(ends):,}"
        )
    if once < len(ends):
        source.remark("an edge that is listed both ways counts once")
    return draft
