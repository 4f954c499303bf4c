"""Which rows of a table of edges are no data: titles, the header, a line of counts, totals."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from certify import MalformedError
from certify.internal import brief

from ..._read_options import EDGE_ROLES, PLAIN, Answer
from ..model import counted, first_few
from ..sources import Source
from ..tables import (
    EMPTY,
    HEADER_WITHIN,
    INTEGER,
    KEEPS_IT,
    MARKERS,
    WORD,
    Grid,
    Table,
    counts_up,
    note_skipped,
    pin_table_columns,
    role,
    stem,
    two_ends,
)
from .comments import with_header_of_comments, without_comments
from .headers import is_header, is_title
from .likeness import (
    ROW_IN_A_LIST,
    ROW_IN_A_TABLE,
    counts_its_row,
    has_words,
    is_fresh,
    is_two_sided,
    is_word,
    row_chance,
)
from .matrix import fits_a_matrix

_LONG = 12  # So many rows are hardly counted by chance.
_FOOTER_WITHIN = 3


def _above_numbers(grid: Grid) -> int:
    """How many rows of words that do not recur stand above nothing but numbers."""
    words = [set(filter(is_word, cells)) for _, cells in grid.rows(0, HEADER_WITHIN).text_rows()]
    count = next((r for r, found in enumerate(words) if not found), 0)
    distinct = len(set().union(*words[:count])) == sum(map(len, words[:count]))
    return count if count and distinct and not has_words(grid.rows(count)) else 0


def _counts_the_rest(top: Grid, rest: Grid) -> bool:
    """Whether the top rows are such as ``vertices edges``."""
    given, narrower = top.cells.tolist(), rest.is_rectangular and top.width != rest.width
    given = given[:2] if narrower and len(given) == 4 else given  # A source and a sink may follow.
    if top.kinds != {INTEGER} or len(given) > 3 or len(rest) < 3:
        return False
    if len(given) == 1:
        counts = (len(rest), len(rest.columns(0, 1).distinct), len(rest.distinct)) * narrower
        return len(rest) > 4 and given[0] in counts
    if len(rest) not in given or (len(top) > 1 and top.width > 1):
        return False
    given.remove(len(rest))
    sizes = [
        len(ids.distinct)
        for ids in (rest.columns(0, 1), rest)
        if ids.cells.max() <= len(ids.distinct)
    ]
    beyond = rest.width == 2 and top.cells.max() > rest.cells.max()
    long = len(rest) >= _LONG and len(given) == 1
    telling = top.repeats or narrower or beyond or long or counts_its_row(rest, 0)
    return bool(telling) and not set(sizes).isdisjoint(given)


def _may_be_header(source: Source, grid: Grid, r: int) -> bool:
    """Whether a row that no convention explains is too unlike the rest to pass for an edge.

    Spaces part the cells of a list, and other marks those of a table, which often has a header.
    """
    cells, below = grid.row(r), grid.rows(r + 1)
    if len(below) < 2 or len(cells) < max(2, below.width - 1):
        return False
    first = r == 0 or len(grid.rows(r - 1, r).filled().cells) == 1
    tabular = first and grid.delimiter != " " and len(cells) >= below.width
    if counts_up(cells, below.width):  # pandas' header, above integers
        blanks = source.container or f"{grid.delimiter}\n" in source.text
        padded = (blanks and not below.is_rectangular) or (
            0 not in below.cells and below.words.cells_of(MARKERS)
        )
        return tabular and bool(padded or below.filled().cells.min() > len(cells) + 9)
    if tabular and two_ends(cells) == (0, 1) and min(map(len, cells)) > 1:
        return True  # A vertex may be called source, too.
    chance, tabular = row_chance(grid, r), tabular and below.is_rectangular
    if (
        chance < 1
        and tabular
        and below.width == 2
        and is_two_sided(below)
        and " " not in "".join(cells)
    ):
        return all(len(cell) > 2 and stem(cell) is None for cell in cells)
    return chance < (ROW_IN_A_TABLE if tabular else ROW_IN_A_LIST)


def _skipping(grid: Grid, count: int, header: bool = False) -> Answer:
    """The answer that passes over so many rows, and perhaps takes the next for the header."""
    skipped: Answer = {"skip_rows": int(grid.lines[count - 1])} if count else {}
    return {**skipped, "header": "yes"} if header else skipped


def _down_to_header(source: Source, table: Table, most: int) -> int:
    """The rows down to one that a convention makes the header. Those above it are titles."""
    grid, above = table.body, _above_numbers(table.body)
    above *= above and all(map(is_word, filter(None, grid.row(above - 1))))
    for r in range(most):
        if r + 1 >= above and is_header(table, r):
            more = len(grid) > r + 3 and grid.sizes[r + 1] >= grid.sizes[r]
            if more and row_chance(grid, r + 1) < ROW_IN_A_LIST / 40:
                why = f"{grid.place(r + 1)} may be a second row of headings"
                source.ask(why, _skipping(grid, r + 1, True), _skipping(grid, r, True))
            return r + 1
        row = grid.rows(r, r + 1)  # A merged cell spans two rows.
        if r >= above and (not has_words(row) or row.shares_with(grid.rows(r + 2))):
            break  # It is no title either, so the data has begun.
    return above


def _heads_given_columns(source: Source, grid: Grid, r: int) -> bool:
    """Whether a fresh row of words heads the columns that the user has given roles."""
    options = source.options
    if r + 1 >= len(grid) or not all(is_word(c) and stem(c) is None for c in grid.row(r)):
        return False
    if options.format == "incidence" or options.stated(["vertex"]):
        return is_fresh(grid, r)
    return bool(options.stated(EDGE_ROLES)) and row_chance(grid, r) < ROW_IN_A_LIST / 4


def _ask_about_top(source: Source, grid: Grid, r: int) -> None:
    """Ask if the first row of what is left is unlike the rest, and nothing explains it."""
    options, answers = source.options, []
    if options.skip_rows is None and r + 1 < len(grid):
        if _may_be_header(source, grid, r + 1) and is_fresh(grid, r):
            answers.append(_skipping(grid, r + 1, True))
        ends = [
            end for end in (r + 2, r + 1) if _counts_the_rest(grid.rows(r, end), grid.rows(end))
        ]
        above = _above_numbers(grid)
        ends += [above] * (r < above < 3)
        ends += [r + 1] * (is_title(grid, r) is None)
        answers += [_skipping(grid, end) for end in ends[:1]]
    if _may_be_header(source, grid, r):
        answers.append(_skipping(grid, r, True))
    if answers:
        plain: Answer = {"header": "no"} if options.stated(EDGE_ROLES) or options.format else PLAIN
        source.ask(f"{grid.place(r)} is unlike the rest, and may be no edge", *answers, plain)
    elif r + 2 < len(grid) and row_chance(grid, r) < ROW_IN_A_TABLE:
        source.remark(f"{grid.place(r)} is an edge, though its names recur nowhere")


def _top_rows(source: Source, table: Table) -> tuple[int, bool]:
    """How many rows stand above the data, and whether the last of them may be a header."""
    grid, options = table.body, source.options
    if not len(grid) or options.header == "no":
        return 0, False
    most = min(HEADER_WITHIN if options.skip_rows is None else 1, len(grid))
    titles = next((r for r in range(most) if not is_title(grid, r)), 0)
    if options.header == "yes":
        return titles + 1, True
    if options.skip_rows == 0 or (options.skip_rows and options.format == "edges"):
        headed = options.format != "edges" and bool(pin_table_columns(grid.row(0)))
        return int(headed), headed
    if count := _down_to_header(source, table, most):
        return count, True
    if _heads_given_columns(source, grid, titles):
        return titles + 1, True
    _ask_about_top(source, grid, titles)
    return titles, False


def _is_mere_title(table: Table) -> bool:
    """Whether what was taken for the header does not fit the columns."""
    cells, body = table.headings, table.body
    if table.has_sentence or len(cells) >= body.width:
        return table.has_sentence and cells[1:] != table.column(0).sample.texts()

    numbered = (
        len(cells) == body.width - 1 and body.is_rectangular and table.column(0).counts_from(1)
    )
    return len(cells) < 2 or not (numbered or all(map(role, cells)) or pin_table_columns(cells))


def _require_one_header(table: Table) -> None:
    body, known = table.body, [(c, text) for c, text in enumerate(table.headings) if is_word(text)]
    twice = [text for text, count in Counter(text for _, text in known).items() if count > 1]
    if two_ends(twice) or pin_table_columns(twice):
        raise MalformedError(
            f"{brief(twice)} head several columns, as if tables stood side by side"
        )
    for c, text in known[:1] if len(known) > 1 else ():
        cells = list(body.words.cells_of([text]).values())
        for r in np.flatnonzero(np.isin(body.columns(c).cells, cells)):
            if body.row(r) == table.header:
                place = body.place(r)
                raise MalformedError(f"{place}: the header comes again, as if files were joined")


def with_header(source: Source, table: Table) -> Table:
    """The table with its comments and titles gone, and its header apart."""
    if table.header is not None:
        return table
    table = replace(table, body=(grid := without_comments(source, table.body)))
    named = table.header_row([column for _, column in source.options.stated(EDGE_ROLES)])
    count, headed = (named, True) if named else _top_rows(source, table)
    table = table.under(count) if headed else replace(table, body=grid.rows(count), header=[])
    cornered = replace(table, header=["", *table.headings])
    if table.header and len(table.header) == table.width - 1 and fits_a_matrix(cornered):
        table = cornered
    elif not (named or source.options.header) and _is_mere_title(table):
        table = replace(table, header=[])
    note_skipped(source, grid, count - bool(table.header), KEEPS_IT)
    _require_one_header(table)
    table = table if table.header else with_header_of_comments(source, table)
    if table.header:
        source.remark(f"header {first_few(map(brief, table.headings), 4)}")
    return table


def _is_sum(source: Source, cell: Grid, column: Grid) -> bool:
    try:
        total, parts = (cells.filled().numbers(source).floats() for cells in (cell, column))
    except MalformedError:
        return False
    return bool(np.count_nonzero(parts) > 1) and math.isclose(total[0], parts.sum())


def _is_footer(source: Source, table: Table, r: int) -> bool:
    """Whether a row near the end has words that recur nowhere, and is a remark or holds totals."""
    row, above = table.body.rows(r, r + 1), table.body.rows(0, r)
    words, count = row.only_cells(row.cell_kinds == WORD), len(row.filled().cells)
    unlabelled = table.header and row.cells[:1].tolist() == [EMPTY]
    if not (has_words(words) or unlabelled) or words.shares_with(above):
        return False
    if WORD not in above.kinds and 2 * len(words.cells) >= count:
        return True
    narrowest = above.sample.filled().sizes.min()
    has_gaps = bool(table.header) and not row.words.typed and count < narrowest == table.width
    if count == 1 or (has_gaps and table.having("weight") == [row.width - 1]):  # as in Mean,,2
        return has_gaps
    numbers = [c for c in range(1, row.width)[-10:] if row.columns(c).is_numeric]
    sums = sum(_is_sum(source, row.columns(c), above.columns(c)) for c in numbers)
    return bool(count < narrowest or len(above) > 2) and 0 < len(numbers) <= 2 * sums


def without_footer(source: Source, table: Table) -> Table:
    grid, count = table.body, source.options.footer
    if count is None and source.kind in (None, "xlsx", "parquet", "feather"):
        for r in range(max(len(grid) - _FOOTER_WITHIN, 2), len(grid)):
            if (grid.sizes[r + 1 :] == 1).all() and _is_footer(source, table, r):
                why = f"{grid.place(r)} is unlike the rest, as a row of totals is"
                source.ask(why, {"footer": len(grid) - r}, {"footer": 0})
    if not count:
        return table
    source.remark(f"less the last {counted(count, 'row')}")
    return replace(table, body=grid.rows(0, max(len(grid) - count, 0)))
