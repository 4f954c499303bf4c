"""Files of labels and of pairs of vertices, and tables of categories."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..._read_options import SIDE_ROLES, ReadOptions, for_side_file
from ..containers import load_table
from ..model import counted, note_lookalikes, repeated
from ..sources import Input, Source, opened
from ..tables import (
    EMPTY,
    HEADER_WITHIN,
    WORD,
    Grid,
    Row,
    Table,
    looks_numeric,
    note_skipped,
    role,
    stem,
    two_ends,
    without_missing_classes,
)
from .keyed import (
    counts_columns,
    is_vertex,
    name_and_value,
    only_counts_rows,
    positions_of,
    require_known_order,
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
    if counts_columns(table, r, graph) or (
        len(cells) > 1 and not cells[0] and EMPTY not in below.columns(0).cells
    ):
        return True
    if is_vertex(graph, cells[0]) or not len(below):
        return False
    known = any(cell.lower() in _LABEL_HEADINGS for cell in cells)
    if _is_one_column(grid, graph):  # Any rows too many are headings, unless they are labels too.
        fresh = not grid.rows(r, r + 1).shares_with(below) and not looks_numeric(cells[0])
        return fresh and (len(below) >= graph.n or known)
    if not cells[0][:1].isalpha() and " " not in cells[0]:
        return False
    if (
        known
        or (cells[1:] == ["0"] and 0 not in below.columns(1).cells)
        or (r == 0 and role(cells[0]))
    ):
        return True
    if r and grid.sizes[r - 1] > 1:  # The header is above.
        return False
    # Its label would tell a row whose name is only mistyped.
    return len(cells) != 2 or grid.cells[grid.starts[r] + 1] not in below.columns(1).cells


def _classes(source: Source, table: Table, c: int) -> list[str]:
    """The text of each class in a column, which is empty where the class is missing."""
    column = without_missing_classes(source, table.column(c), table.quoted)
    texts = column.texts(column.distinct)
    note_lookalikes(texts, "classes", source.note)
    for text in (text for text in texts if text.endswith(".0") and text[:-2] in texts):
        source.note(f"{brief(text)} and {brief(text[:-2])} look alike, yet are two classes")
    if "-1" in texts and len(texts) > 2 and source.options.missing is None:
        source.note("-1 was read as a class; if it marks a missing one, give --missing -1")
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


def read_labels(file: Input, graph: Hypergraph, options: object = None) -> dict[Hashable, str]:
    """The class of each vertex that has one: from ``name,label`` rows, or one label a line."""
    with opened(file, for_side_file(options)) as source:
        whole = load_table(source)
        table = with_headings(source, whole, lambda r: _heads_labels(whole, r, graph))
        body, skipped = table.body, len(whole.body) - len(table.body)
        for r in np.flatnonzero(body.sizes > (len(table.headings) or 2)):
            if not source.options.stated(SIDE_ROLES):
                raise MalformedError(
                    f"{body.place(r)}: expected name,label, not {brief(body.row(r))}"
                )
        headed = [c for c, cell in enumerate(table.headings) if cell.lower() in _LABEL_HEADINGS]
        name, value = name_and_value(source, table, graph, headed)
        if name is None or only_counts_rows(source, table, name, graph):
            if (
                len(body) > 2
                and not table.column(value).repeats
                and all(is_vertex(graph, t) for t in table.column(value).texts())
            ):
                raise MalformedError("expected name,label rows; these are names alone")
            vertices = _in_order(
                source, table, graph, whole.body.lines[skipped - 1] + 1 if skipped else 1
            )
        else:
            vertices = positions_of(graph, table.column(name))
        known: dict[Hashable, str] = {}
        for r, (v, kind) in enumerate(
            zip(vertices.tolist(), _classes(source, table, value), strict=True)
        ):
            if kind and known.setdefault(graph.names[v], kind) != kind:
                raise MalformedError(
                    f"{body.place(r)}: the vertex {brief(graph.names[v])} has two labels"
                )
        return known


def _heads_pairs(table: Table, r: int, graph: Hypergraph) -> bool:
    cells = table.body.row(r)
    if cells == ["", "0", "1"] or (cells == ["0", "1"] and not is_vertex(graph, "0") and r == 0):
        return r + 1 < len(table.body)
    if any(is_vertex(graph, cell) for cell in cells):
        return False
    return (
        (r == 0 or len(table.body.row(r - 1)) != 2 or bool(two_ends(cells)))
        and (cells[0] or "a")[:1].isalpha()
        and (len(cells) != 2 or cells[1][:1].isalpha())
    )


def read_pairs(file: Input, graph: Hypergraph, options: object = None) -> list[Row]:
    """The line and the two vertices of each pair, as they were typed."""
    with opened(file, for_side_file(options)) as source:
        whole = load_table(source)
        table = with_headings(source, whole, lambda r: _heads_pairs(whole, r, graph))
        if (
            any(stem(cell) for cell in table.headings)
            and len(table.headings) == 2
            and whole.header is None
        ):
            note_skipped(source, whole.body.rows(len(whole.body) - len(table.body) - 1), 1)
        ends: Sequence[int] = two_ends(table.headings) or table.having("end", "vertex")
        if len(ends) != 2:
            ends = [c for c in range(table.width) if c not in table.index_columns()]
        body = table.body
        if not len(body):
            raise MalformedError("it holds no pairs")
        width = len(table.headings) if len(ends) == 2 and table.header else 2
        pairs = body.columns(*[*ends, 1][:2])
        for r in np.flatnonzero((body.sizes > width) | (body.sizes < 2)):
            raise MalformedError(
                f"{body.place(r)}: expected two vertices, not {brief(body.row(r))}"
            )
        return pairs.text_rows()


@dataclass
class Categories:
    """A table with a row for each vertex. None is a missing cell."""

    rows: list[tuple[str | None, ...]]
    names: Sequence[Hashable]
    labels: dict[Hashable, str]
    notes: list[str]


def _with_column_names(source: Source, table: Table, no_header: bool) -> Table:
    if table.header is not None:
        return table
    grid, titles = table.body, 0
    if source.options.skip_rows is None and grid.width > 1:
        for r in range(min(HEADER_WITHIN, len(grid)) - 1):
            filled = np.count_nonzero(grid.rows(r, r + 1).cells != EMPTY)
            narrow = filled == 1 or (not no_header and 2 * filled <= grid.width > grid.sizes[r] + 1)
            if (
                not narrow
                or grid.cells[grid.starts[r]] == EMPTY
                or (no_header and " " not in grid.row(r)[0])
            ):
                break
            titles = r + 1 if grid.sizes[r + 1] == grid.width else titles
    note_skipped(source, grid, titles, "; --skip-rows 0 keeps it")
    return replace(table, body=grid.rows(titles)).under(0 if no_header or not len(grid) else 1)


def _row_names(column: Grid) -> list[str]:
    for r in np.flatnonzero(column.cells == EMPTY):
        raise MalformedError(f"{column.place(r)}: the name is empty")
    for r in np.flatnonzero(repeated(column.cells)):
        raise MalformedError(
            f"{column.place(r)}: the name {brief(column.row(r)[0])} is repeated from "
            f"{column.place(np.argmax(column.cells == column.cells[r]))}; to number the rows "
            "instead, give that column to --ignore-columns"
        )
    return column.texts()


def read_categories(
    file: Input,
    options: ReadOptions,
    *,
    name_column: str | None = None,
    label_column: str | None = None,
    ignore_columns: Iterable[str] | None = None,
    no_header: bool = False,
) -> Categories:
    """The table of ``label --table``. A column is given by its heading, or its number from 1."""
    with opened(file, options) as source:
        table = _with_column_names(source, load_table(source), no_header)
        if not len(table.body):
            raise MalformedError("the table has no rows")
        table.require_fit()
        name_at, label_at = (
            None if text is None else table.find(text) for text in (name_column, label_column)
        )
        unused = {name_at, label_at, *map(table.find, ignore_columns or ())}
        for c in (
            c for c in table.index_columns() if c not in unused and not table.column(c).repeats
        ):
            unused.add(c)
            if name_at is None and WORD in table.column(c).kinds:
                name_at = c
            source.note(f"{table.title(c)} was taken as an index, and makes no edges")
        used = [c for c in range(table.width) if c not in unused]
        if not used:
            raise MalformedError("no column is left to make edges of")
        columns = [_classes(source, table, c) for c in used]
        if (
            table.header
            and not table.body.words.typed
            and table.header != list(map(str, range(table.width)))
        ):
            recurring = sum(
                table.header[c] in set(cells) - {""} for c, cells in zip(used, columns, strict=True)
            )
            if 2 * recurring > len(used) and not table.index_columns():
                raise MalformedError(
                    "the first row looks like data: "
                    "give --no-header, with --skip-rows 1 if it is not"
                )
        names = (
            range(1, len(table.body) + 1) if name_at is None else _row_names(table.column(name_at))
        )
        classes = [] if label_at is None else _classes(source, table, label_at)
        labels: dict[Hashable, str] = {
            name: kind for name, kind in zip(names, classes, strict=False) if kind
        }
        rows = [tuple(cell or None for cell in row) for row in zip(*columns, strict=True)]
        return Categories(rows, names, labels, source.notes)
