"""Which rows at the top of a table of edges are no data: titles, and the header."""

from dataclasses import replace

import numpy as np

from certify import MalformedError
from certify.internal import brief

from ..._read_options import EDGE_ROLES, PLAIN, Answer
from ..model import first_few
from ..sources import Source
from ..tables import (
    HEADER_WITHIN,
    KEEPS_IT,
    Grid,
    Table,
    note_skipped,
    pin_table_columns,
    role,
    stem,
)
from .comments import with_header_of_comments, without_comments, without_descriptions
from .headers import is_header
from .likeness import ROW_IN_A_LIST, is_fresh, is_word, row_chance, rows_with_words
from .odd_rows import counts_the_rest, is_title, may_be_header, may_be_title


def _above_numbers(grid: Grid) -> int:
    """How many rows of words stand above nothing but numbers."""
    top = rows_with_words(grid.rows(0, HEADER_WITHIN))
    count = 0 if top.all() else int(np.argmin(top))
    below, lines = grid.rows(count), map(grid.row, range(count))
    words = [word for cells in lines for word in set(cells) if is_word(word)]
    if len(set(words)) < len(words):  # They recur, as the names in edges do.
        return 0
    numbers = count and not rows_with_words(below.sample).any() and not rows_with_words(below).any()
    return count if numbers else 0


def _title_count(grid: Grid, most: int) -> int:
    return next((r for r in range(most) if not (is_fresh(grid, r) and is_title(grid, r))), 0)


def _as_header(grid: Grid, r: int) -> Answer:
    return {"skip_rows": int(grid.lines[r - 1]), "header": "yes"} if r else {"header": "yes"}


def _down_to_header(source: Source, table: Table, most: int) -> int:
    """The rows down to one that a convention makes the header. Those above it are titles."""
    grid, above = table.body, _above_numbers(table.body)
    above *= above and all(map(is_word, filter(None, grid.row(above - 1))))
    for r in range(most):
        if r + 1 >= above and is_header(table, r):
            more = (
                len(grid) > r + 3 and grid.sizes[r + 1] >= grid.sizes[r] and is_fresh(grid, r + 1)
            )
            if more and row_chance(grid.row(r + 1), grid.rows(r + 2)) < ROW_IN_A_LIST / 10:
                why = f"{grid.place(r + 1)} may be a second row of headings"
                source.ask(why, _as_header(grid, r + 1), _as_header(grid, r))
            return r + 1
        recurs = grid.rows(r, r + 1).shares_with(grid.rows(r + 2))  # A merged cell spans two rows.
        if r >= above and (recurs or not any(map(is_word, grid.row(r)))):
            break  # It is no title either, so the data has begun.
    return above


def _heads_columns(source: Source, grid: Grid, r: int) -> bool:
    """Whether a fresh row of words heads the columns that the user has given roles."""
    options = source.options
    cells = grid.row(r) if r + 1 < len(grid) and is_fresh(grid, r) else [""]
    if not all(is_word(cell) and stem(cell) is None for cell in cells):
        return False
    if options.format == "incidence" or options.stated(["vertex"]):
        return True
    return bool(options.stated(EDGE_ROLES)) and row_chance(cells, grid.rows(r + 1)) < ROW_IN_A_LIST


def _ask_about_top(source: Source, grid: Grid, r: int) -> None:
    """Ask if the first row of what is left is unlike the rest, and nothing explains it."""
    options, answers = source.options, []
    if options.skip_rows is None:
        if r + 1 < len(grid) and is_fresh(grid, r) and may_be_header(source, grid, r + 1):
            answers.append(_as_header(grid, r + 1))
        counts = [i + 1 for i in (r, r + 1) if i < len(grid) and counts_the_rest(grid, r, i)]
        above = _above_numbers(grid)
        if skipped := max(
            counts, default=above if r < above < 3 else may_be_title(grid, r) * (r + 1)
        ):
            answers.append({"skip_rows": int(grid.lines[skipped - 1])})
    if may_be_header(source, grid, r):
        answers.append(_as_header(grid, r))
    if answers:
        plain: Answer = {"header": "no"} if options.stated(EDGE_ROLES) or options.format else PLAIN
        source.ask(f"{grid.place(r)} is unlike the rest, and may be no edge", *answers, plain)


def _top_rows(source: Source, table: Table) -> tuple[int, bool]:
    """How many rows stand above the data, and whether the last of them may be a header."""
    grid, options = table.body, source.options
    most = min(HEADER_WITHIN if options.skip_rows is None else 1, len(grid))
    if not len(grid) or options.header == "no":
        return 0, False
    titles = _title_count(grid, most) if options.skip_rows is None else 0
    if options.header == "yes":
        return titles + 1, True
    if options.skip_rows == 0 or (options.skip_rows and options.format == "edges"):
        headed = options.format != "edges" and bool(pin_table_columns(grid.row(0)))
        return int(headed), headed
    if count := _down_to_header(source, table, most):
        return count, True
    if _heads_columns(source, grid, titles):
        return titles + 1, True
    _ask_about_top(source, grid, titles)
    return titles, False


def _is_mere_title(table: Table) -> bool:
    """Whether what was taken for the header does not fit the columns."""
    cells, body = table.headings, table.body
    if table.has_sentence or len(cells) >= body.width:
        return table.has_sentence
    numbered = (
        len(cells) == body.width - 1 and body.is_rectangular and table.column(0).counts_from(1)
    )
    return len(cells) < 2 or not (numbered or all(map(role, cells)) or pin_table_columns(cells))


def _require_one_header(table: Table) -> None:
    """Refuse a header that comes again among the rows."""
    body, header = table.body, table.headings
    known = [(c, text) for c, text in enumerate(header) if is_word(text)]
    for c, text in known[:1] if len(known) > 1 else ():
        cells = list(body.words.cells_of([text]).values())
        for r in np.flatnonzero(np.isin(body.columns(c).cells, cells)):
            if body.row(r) == header:
                raise MalformedError(
                    f"{body.place(r)}: the header comes again, as if files were joined"
                )


def with_header(source: Source, table: Table) -> Table:
    """The table with its comments and titles gone, and its header apart."""
    if table.header is not None:
        return table
    grid = without_descriptions(source, without_comments(source, table.body))
    table = replace(table, body=grid)
    named = table.header_row([column for _, column in source.options.stated(EDGE_ROLES)])
    count, headed = (named, True) if named else _top_rows(source, table)
    table = table.under(count) if headed else replace(table, body=grid.rows(count), header=[])
    if not (named or source.options.header) and _is_mere_title(table):
        table = replace(table, header=[])
    note_skipped(source, grid, count - bool(table.header), KEEPS_IT)
    _require_one_header(table)
    table = table if table.header else with_header_of_comments(source, table)
    if table.header:
        source.remark(f"header {first_few(map(brief, table.headings), 4)}")
    return table
