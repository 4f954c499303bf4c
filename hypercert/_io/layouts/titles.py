"""Which rows of a table of edges are no data: comments, titles and the header."""

import re
from dataclasses import replace

import numpy as np

from certify import MalformedError
from certify.internal import brief

from ..._read_options import EDGE_ROLES, ReadOptions
from ..sources import Source
from ..tables import (
    DECIMAL,
    EMPTY,
    HEADER_WITHIN,
    INTEGER,
    MARKERS,
    NUMBER,
    WORD,
    Grid,
    Table,
    names_many,
    note_skipped,
    numbered_columns,
    pin_table_columns,
    role,
    stem,
    two_ends,
)
from .lists import is_listed
from .matrix import labels_a_matrix

_SEVERAL_IDS = re.compile(r"[0-9]++(?:[ ,;|\t]++[0-9]++)++")
_PROGRAM_STEMS = ("X", "V", "x", "f", "C", "_c")  # as R, Julia, NumPy and Spark head columns
_SAMPLE = 1000  # rows


def _worded(grid: Grid) -> np.ndarray:
    """By row: whether it holds a word, and not only numbers and missing cells."""
    words = grid.distinct[grid.distinct < 0]
    words = words[grid.words.kinds[~words] == WORD]
    real = [c for c, text in zip(words, grid.texts(words), strict=True) if _is_word(text)]
    return np.bincount(grid.cell_rows[np.isin(grid.cells, real)], minlength=len(grid)) > 0


def _is_word(text: str) -> bool:
    return bool(text) and not (
        text in MARKERS or NUMBER.fullmatch(text) or _SEVERAL_IDS.fullmatch(text)
    )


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
    if len(others) and not _worded(others).any():
        return others
    raise MalformedError(
        f"{grid.place(r)}: {brief(grid.row(r)[0])} may be a name or begin a comment; "
        "give --comments yes or --comments no"
    )


def _maybe_title(grid: Grid, r: int, last: int) -> MalformedError:
    return MalformedError(
        f"{grid.place(r)} may be a title or an edge; "
        f"give --skip-rows {grid.lines[last]} or --skip-rows 0"
    )


def _is_fresh(grid: Grid, r: int) -> bool:
    """Whether no cell of a row comes again below it, as the names in an edge mostly do."""
    return not grid.rows(r, r + 1).shares_with(grid.rows(r + 1))


def _counts_columns(cells: list[str], sample: Grid) -> bool:
    """Whether this is the 0,1,2 of a data frame, above cells that tell it from an edge."""
    if cells != list(map(str, range(sample.width))):
        return False
    names = [text for text in sample.texts(sample.distinct) if text not in MARKERS]
    if len(cells) > 1 and not any(map(str.isdecimal, names)):  # words, or floats such as 3.0
        return True
    columns = (sample.columns(c) for c in range(min(len(cells), 50)))
    return any(
        c.kinds and INTEGER not in c.kinds and (WORD not in c.kinds or len(c) > 2) for c in columns
    )


def _is_vocabulary(cells: list[str], sample: Grid) -> bool:
    """Whether the row is made of the words of a header, unlike the names below it."""
    names = [text for text in sample.texts(sample.distinct[:200]) if _is_word(text)]
    if names and max(map(len, cells)) == 1 == min(map(len, names)):  # u,v among a,b
        return False
    common_words = sum(len(name) > 2 and role(name) is not None for name in names)
    if 4 * common_words >= len(names) > 0 and "source" not in map(str.lower, cells):
        return False
    if two_ends(cells):
        return True
    family, stems = numbered_columns(cells), set(map(stem, names))
    common = stem(cells[family[0]]) if family else None
    if not common or common in stems:
        family = []
    elif len(common) < 3 and not role(cells[family[0]]):
        in_order = [cells[c][len(common) :] for c in family[:2]] in (["0", "1"], ["1", "2"])
        lookalike = common.islower() and stems - {None}
        known = common in _PROGRAM_STEMS or any(role(cell) for cell in cells if len(cell) > 1)
        family = family if in_order and known and not lookalike else []
    roles = [role(cell) for c, cell in enumerate(cells) if c not in family]
    if any(stem(cell) in stems - {None} for cell in cells):
        return False
    return None not in roles or (len(roles) < len(family) and len(common or "") > 2)


def _heads_numbers(cells: list[str], sample: Grid) -> bool:
    """Whether a word stands above a column of numbers."""
    for c, heading in enumerate(cells[:50]):
        column = sample.columns(c)
        if (
            _is_word(heading)
            and column.kinds
            and not _worded(column).any()
            and column.kinds != {WORD}
        ):
            filled = np.count_nonzero(column.cells != EMPTY)
            if (
                role(heading) == "weight"
                or DECIMAL in column.kinds
                or (filled > 2 and len(heading) > 1)
            ):
                return True
    return False


def _is_header(table: Table, r: int) -> bool:
    grid, cells = table.body, table.body.row(r)
    sample = grid.rows(r + 1, r + _SAMPLE)
    if not len(sample):
        return two_ends(cells) is not None and min(map(len, cells)) > 1 and all(map(role, cells))
    if labels_a_matrix(grid.rows(r, r + 1), sample) or _counts_columns(cells, sample):
        return True
    if len(cells) < 2:
        return names_many(cells[0]) or (
            sample.width == 1 and is_listed(sample) and not is_listed(grid.rows(r, r + 1))
        )
    first = sample.columns(0)
    indexed = role(cells[0]) == "index" and not first.repeats and EMPTY not in first.cells
    counts = cells[1:] == list(map(str, range(len(cells) - 1)))
    if indexed and (counts or (first.counts_from(0, 1) and _is_fresh(grid, r))):
        return True
    if not all(map(_is_word, filter(None, cells))):
        return False
    if two_ends(cells) and role(cells[-1]) == "weight" and _heads_numbers(cells, sample):
        return True
    if len(cells) < sample.width - 1 and not all(map(role, cells)):
        return False
    return _is_fresh(grid, r) and (
        not cells[0]
        or _is_vocabulary(cells, sample)
        or (len(cells) >= sample.width - table.quoted and _heads_numbers(cells, sample))
    )


def _above_numbers(grid: Grid) -> int:
    """How many rows of words stand above nothing but numbers."""
    top = _worded(grid.rows(0, HEADER_WITHIN - 1))
    count = 0 if top.all() else int(np.argmin(top))
    if (
        not count
        or _worded(grid.rows(count, count + _SAMPLE)).any()
        or _worded(grid.rows(count)).any()
    ):
        return 0
    return count


def _lone_titles(grid: Grid) -> int:
    """How many titles stand above names: each is one cell, of several words or set apart."""
    for r in range(min(HEADER_WITHIN - 1, len(grid) - 1)):
        cells = list(filter(None, grid.row(r)))
        after, last = grid.lines[r + 1], grid.lines[-1]
        set_apart = after > grid.lines[r] + 1 and last - after == len(grid) - r - 2
        several_words = len(cells) == 1 and " " in cells[0] and grid.width > 1
        if (
            not (set_apart or several_words)
            or not any(map(_is_word, cells))
            or not _is_fresh(grid, r)
        ):
            return r
        if len(cells) > 1:
            if len(grid) > r + 2:
                raise _maybe_title(grid, r, r)
            return r
    return min(HEADER_WITHIN - 1, max(len(grid) - 1, 0))


def _may_head_pins(grid: Grid, options: ReadOptions) -> bool:
    """Whether the first row may be such as ``drug,illness``, above rows of (edge, vertex)."""
    if len(grid) < 2 or not all(map(_is_word, grid.row(0))) or not _is_fresh(grid, 0):
        return False
    if any(stem(cell) is not None for cell in grid.row(0)):
        return False
    if options.format == "incidence" or options.stated(["vertex"]):
        return True
    if options.format or options.columns or grid.width not in (2, 3) or not grid.is_rectangular:
        return False
    left, right = (grid.rows(1).columns(c) for c in (0, 1))
    if (
        min(map(len, grid.row(0))) < 3
        or left.shares_with(right)
        or not (left.repeats or right.repeats)
    ):
        return False
    coded = any(all(stem(text) for text in c.rows(0, 50).texts()) for c in (left, right))
    known = any(map(role, grid.row(0)))
    return known or (grid.delimiter != " " and (coded or (left.repeats and right.repeats)))


def _header_in_comment(table: Table) -> list[str]:
    """NumPy's savetxt writes its header as a comment."""
    cells = re.split(r"[\s,;]+", table.comment.strip())
    if len(cells) != table.body.width or not table.body.is_rectangular or len(cells) < 2:
        return []
    weighted = role(cells[-1]) == "weight" and (len(cells) == 3 or all(map(role, cells)))
    return cells if weighted or pin_table_columns(cells) else []


def _note_possible_header(source: Source, grid: Grid) -> None:
    if len(grid) < 3 or grid.delimiter == " ":
        return
    cells, below = grid.row(0), grid.rows(1)
    if cells == list(map(str, range(grid.width))):
        doubtful = _is_fresh(grid, 0) or (below.rows(0, 1).texts() == cells)
    else:
        wordlike = all(_is_word(cell) and stem(cell) is None and len(cell) > 2 for cell in cells)
        doubtful = wordlike and _is_fresh(grid, 0) and below.rows(0, _SAMPLE).repeats
    if doubtful:
        source.note(
            f"{grid.place(0)} was read as an edge; if it is a heading, "
            f"give --skip-rows {grid.lines[0]}"
        )


def _headed(source: Source, table: Table, count: int) -> Table:
    """Take off the first rows. The last of them is the header, unless it is a mere title."""
    note_skipped(source, table.body, count, "; --skip-rows 0 keeps it")
    headed = table.under(count)
    cells = headed.headings
    is_title = len(cells) < headed.body.width and not (all(map(role, cells)) and len(cells) > 1)
    return replace(headed, header=[]) if is_title else headed


def with_edge_headings(source: Source, table: Table) -> Table:
    """The table with its titles gone, and its header apart."""
    options, grid = source.options, table.body
    top = range(min(HEADER_WITHIN, len(grid)))
    named = table.header_row([column for _, column in options.stated(EDGE_ROLES)])
    if options.format != "edges" and not named:
        named = next((r + 1 for r in top if pin_table_columns(grid.row(r))), None)
    if named:
        note_skipped(source, grid, named - 1)
        return table.under(named)
    if options.skip_rows == 0 or (options.skip_rows and options.format == "edges") or not len(grid):
        return table.under(0)
    numeric = _above_numbers(grid)
    for r in top[: 1 if options.skip_rows else None]:
        if r + 1 >= numeric and _is_header(table, r):
            return _headed(source, table, r + 1)
        if r >= numeric and not (_worded(grid.rows(r, r + 1))[0] and _is_fresh(grid, r)):
            break
    if numeric:
        cells = list(filter(None, grid.row(numeric - 1)))
        if all(map(_is_word, cells)):
            return _headed(source, table, numeric)
        if _is_word(cells[0]) and 2 * sum(map(_is_word, cells)) >= len(cells) - 1:  # Export 2024
            raise _maybe_title(grid, numeric - 1, numeric - 1)
        source.note(
            f"{grid.place(numeric - 1)} has the last name that is no number; if it is a title, "
            f"give --skip-rows {grid.lines[numeric - 1]}"
        )
    titles = _lone_titles(grid) if options.skip_rows is None else 0
    note_skipped(source, grid, titles, "; --skip-rows 0 keeps it")
    table = replace(table, body=grid.rows(titles), header=[])
    if options.skip_rows is not None:
        return table
    if _may_head_pins(table.body, options):
        return replace(_headed(source, table, 1), header_is_guess=True)
    _note_possible_header(source, table.body)
    return replace(table, header=_header_in_comment(table))
