"""Which rows of a table of edges are no data: comments, titles and the header."""

import re
from dataclasses import replace

import numpy as np

from certify import MalformedError
from certify.internal import brief

from ..._read_options import EDGE_ROLES
from ..sources import Source
from ..tables import (
    HEADER_WITHIN,
    KEEPS_IT,
    MARKERS,
    Grid,
    Table,
    is_sentence,
    note_skipped,
    pin_table_columns,
    role,
    two_ends,
)
from .headers import is_fresh, is_header, is_word, may_be_header, may_head_pins, rows_with_words

_KONECT = re.compile(r"(sym|asym|bip) (\w*weighted|positive|\w*signed)")


def without_comments(grid: Grid) -> Grid:
    """Settle lines such as ``#python,#java``, which may be comments or edges."""
    hashed = [
        ~i
        for i, word in enumerate(grid.words.values)
        if word.startswith(("#", "%")) and word not in MARKERS
    ]
    if not hashed:
        return grid
    cells = np.isin(grid.cells, hashed)
    marked = cells[grid.starts[:-1]]
    if np.count_nonzero(cells) > np.count_nonzero(marked):  # Such a name also stands further on.
        return grid
    others, r = grid.only_rows(~marked), np.argmax(marked)
    if len(others) and not rows_with_words(others).any():
        return others
    raise MalformedError(
        f"{grid.place(r)}: {brief(grid.row(r)[0])} may be a name or begin a comment; "
        "give --comments yes or --comments no"
    )


def _maybe_title(grid: Grid, r: int) -> MalformedError:
    return MalformedError(
        f"{grid.place(r)} may be a title or an edge; "
        f"give --skip-rows {grid.lines[r]} or --skip-rows 0"
    )


def _above_numbers(grid: Grid) -> int:
    """How many rows of words stand above nothing but numbers."""
    top = rows_with_words(grid.rows(0, HEADER_WITHIN - 1))
    count = 0 if top.all() else int(np.argmin(top))
    below = grid.rows(count)
    numbers = count and not rows_with_words(below.sample).any() and not rows_with_words(below).any()
    return count if numbers else 0


def _lone_titles(grid: Grid) -> int:
    """How many titles stand above names: each is one cell, of several words or set apart."""
    most = min(HEADER_WITHIN, len(grid)) - 1
    for r in range(most):
        cells = list(filter(None, grid.row(r)))
        after, last = grid.lines[r + 1], grid.lines[-1]
        set_apart = after > grid.lines[r] + 1 and last - after == len(grid) - r - 2
        sentence = len(cells) == 1 and " " in cells[0] and grid.width > 1
        if grid.delimiter == " " and len(cells) > 2 and is_sentence(cells) and is_fresh(grid, r):
            continue
        if not ((set_apart or sentence) and any(map(is_word, cells)) and is_fresh(grid, r)):
            return r
        if len(cells) > 1 and len(grid) > r + 2:
            raise _maybe_title(grid, r)
        if len(cells) > 1:
            return r
    return most


def _header_in_comments(source: Source, table: Table) -> list[str]:
    """NumPy's savetxt writes its header as a comment, and KONECT names its kind of network."""
    width = table.body.width
    if not table.comments or width < 2:
        return []
    if width < 5 and (kind := _KONECT.fullmatch(table.comments[0].strip())):
        if kind[1] == "asym" and not source.options.directed:
            source.note("its first line calls it directed; --directed reads it so")
        ends = ["left", "right"] if kind[1] == "bip" else ["source", "target"]
        return [*ends, "weight", "time"][:width]
    cells = re.split(r"[\s,;]+", table.comments[-1].strip())
    if len(cells) != width or not table.body.is_rectangular:
        return []
    weighted = role(cells[-1]) == "weight" and (width == 3 or all(map(role, cells)))
    named = weighted or pin_table_columns(cells) or (width > 2 and two_ends(cells) == (0, 1))
    return cells if named else []


def without_descriptions(source: Source, grid: Grid) -> Grid:
    """A row of a GMT file of gene sets begins with a name and a description, often a link."""
    first = grid.sample
    links = [[text.startswith("http") for text in first.columns(c).texts()] for c in (1, 2)]
    if source.suffix != ".gmt" and not (grid.width > 3 and all(links[0]) and not any(links[1])):
        return grid
    source.note("the first two cells of each row were taken as its name and description")
    return grid.without_columns(0, 1)


def require_one_header(table: Table) -> None:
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


def _headed(source: Source, table: Table, count: int) -> Table:
    """Take off the first rows. The last of them is the header, unless it is a mere title."""
    note_skipped(source, table.body, count, KEEPS_IT)
    headed = table.under(count)
    cells = headed.headings
    body = headed.body
    row_names = (
        len(cells) == body.width - 1 and body.is_rectangular and body.columns(0).counts_from(1)
    )
    short_header = len(cells) > 1 and (row_names or all(map(role, cells)))
    fits = len(cells) >= body.width or short_header
    return headed if fits and not headed.has_sentence else replace(headed, header=[])


def _heading_count(source: Source, table: Table) -> int:
    """The rows down to a header, or to the last title above numbers."""
    grid, above = table.body, _above_numbers(table.body)
    for r in range(1 if source.options.skip_rows else min(HEADER_WITHIN, len(grid))):
        if r + 1 >= above and is_header(table, r):
            return r + 1
        if r >= above and not (rows_with_words(grid.rows(r, r + 1))[0] and is_fresh(grid, r)):
            break  # It is no title either, so the data has begun.
    words = list(map(is_word, filter(None, grid.row(above - 1)))) if above else []
    if all(words):
        return above
    if words[0] and 2 * sum(words) >= len(words) - 1:  # Export 2024
        raise _maybe_title(grid, above - 1)
    source.note(
        f"{grid.place(above - 1)} has the last name that is no number; if it is a title, "
        f"give --skip-rows {grid.lines[above - 1]}"
    )
    return 0


def with_edge_headings(source: Source, table: Table) -> Table:
    """The table with its titles gone, and its header apart."""
    options, grid = source.options, table.body
    named = table.header_row([column for _, column in options.stated(EDGE_ROLES)])
    if options.format != "edges" and not named:
        top = range(min(HEADER_WITHIN, len(grid)))
        named = next((r + 1 for r in top if pin_table_columns(grid.row(r))), None)
    if named:
        note_skipped(source, grid, named - 1)
        return table.under(named)
    data_begins = options.skip_rows == 0 or (options.skip_rows and options.format == "edges")
    if data_begins or not len(grid):
        return table.under(0)
    if count := _heading_count(source, table):
        return _headed(source, table, count)
    if options.skip_rows:
        return table.under(0)
    note_skipped(source, grid, titles := _lone_titles(grid), KEEPS_IT)
    table = replace(table, body=grid.rows(titles), header=[])
    if may_head_pins(table.body, options):
        return replace(_headed(source, table, 1), header_is_guess=True)
    if may_be_header(table.body, padded=bool(source.container) or ",\n" in source.text):
        source.note(
            f"{grid.place(titles)} was read as an edge; if it is a heading, "
            f"give --skip-rows {grid.lines[titles]}"
        )
    return replace(table, header=_header_in_comments(source, table))
