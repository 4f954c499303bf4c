"""A table of categories, with a row for each vertex, as ``label --table`` reads it."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from certify import MalformedError

from ..._read_options import ReadOptions
from ..containers import load_table
from ..sources import Input, Source, opened
from ..tables import EMPTY, HEADER_WITHIN, KEEPS_IT, WORD, Grid, Table, counts_up, note_skipped
from .keyed import require_distinct
from .labels import classes_in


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
            if no_header:
                is_title = filled == 1 and " " in grid.row(r)[0]
            else:
                is_title = filled == 1 or 2 * filled <= grid.width > grid.sizes[r] + 1
            if not (is_title and grid.row(r)[0]):
                break
            titles = r + 1 if grid.sizes[r + 1] == grid.width else titles
    note_skipped(source, grid, titles, KEEPS_IT)
    return replace(table, body=grid.rows(titles)).under(0 if no_header or not len(grid) else 1)


def _row_names(column: Grid) -> list[str]:
    for r in np.flatnonzero(column.cells == EMPTY):
        raise MalformedError(f"{column.place(r)}: the name is empty")
    hint = "; to number the rows instead, give that column to --ignore-columns"
    require_distinct(column, column.cells, hint)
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
        for c in table.index_columns():
            if c in unused or table.column(c).repeats:
                continue
            unused.add(c)
            if name_at is None and WORD in table.column(c).kinds:
                name_at = c
            source.note(f"{table.title(c)} was taken as an index, and makes no edges")
        used = [c for c in range(table.width) if c not in unused]
        if not used:
            raise MalformedError("no column is left to make edges of")
        columns = [classes_in(source, table, c) for c in used]
        if table.header and not table.body.words.typed and not counts_up(table.header, table.width):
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
        classes = [] if label_at is None else classes_in(source, table, label_at)
        labels: dict[Hashable, str] = {
            name: kind for name, kind in zip(names, classes, strict=False) if kind
        }
        rows = [tuple(cell or None for cell in row) for row in zip(*columns, strict=True)]
        return Categories(rows, names, labels, source.notes)
