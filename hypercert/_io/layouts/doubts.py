"""Columns of an edge list that are unlike its pins, where no header says what they are.

Where their plain reading as pins is hardly meant, the user is asked. Where it is legitimate, as
for a star whose centre comes last, it stands, with a warning.
"""

import re
from dataclasses import replace

import numpy as np

from certify import MalformedError
from certify.internal import brief

from ..._read_options import ReadOptions
from ..model import whole_number
from ..sources import Source
from ..tables import (
    DECIMAL,
    EMPTY,
    INTEGER,
    MARKERS,
    WHOLE,
    WORD,
    Grid,
    Table,
    pads,
    pin_table_columns,
    two_ends,
)
from .matrix import as_numbers
from .plans import ALL_PINS, Plan, plan_of_pins

_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T][\d:.+Z-]+)?")
_ARROW = re.compile(r"[-<>=:→↔]+")


def _floats_mark_gaps(table: Table, rows: Grid) -> bool:
    """Whether ids are spelled 3.0 just where pandas would: in the columns that have gaps."""
    if table.body.width < table.width or EMPTY in table.body.cells:
        return True
    gapped = rows.cell_columns >= rows.sizes.min()
    return not rows.is_rectangular and bool(((rows.cell_kinds == WHOLE) == gapped).all())


def _is_odd(table: Table, rows: Grid, side: int) -> bool:
    """Whether the first (0) or last (-1) cells of the rows are of another kind than the rest."""
    column, rest = rows.split_side(side)
    if not len(rest.cells):
        return False
    if column.is_numeric and DECIMAL in column.kinds:
        return DECIMAL not in rest.kinds
    if column.is_numeric and WHOLE in column.kinds and rest.kinds.isdisjoint((WHOLE, DECIMAL)):
        return not _floats_mark_gaps(table, rows)
    if len(rows) < 2 or rows.width < 3:
        return False
    varies, texts = len(column.distinct) > 1, column.sample.texts()
    if column.is_numeric:
        return varies and rest.kinds == {WORD} and bool(rows.sizes.min() > 1)
    if all(map(_DATE.fullmatch, texts)) or all(text.endswith(":") for text in texts):
        return True
    return varies and column.kinds == {WORD} and rest.is_numeric and set(texts).isdisjoint(MARKERS)


def _odd_inside(rows: Grid) -> list[int]:
    """The inner columns that hold decimals or arrows, where the first holds neither."""

    def is_odd(column: Grid) -> bool:
        arrow = len(column.distinct) == 1 and _ARROW.fullmatch(column.row(0)[0])
        return bool(arrow) or (column.is_numeric and DECIMAL in column.kinds)

    if not rows.is_rectangular or is_odd(rows.columns(0)):
        return []
    return [c for c in range(1, min(rows.width - 1, 20)) if is_odd(rows.columns(c))]


def _is_zero_padded(rows: Grid) -> bool:
    if not rows.is_rectangular or rows.width < 3 or WORD in rows.kinds:
        return False
    zeros = as_numbers(rows).cells == 0
    return bool((zeros[1:] & zeros[:-1]).any()) and pads(rows, zeros)


def _plans_without(table: Table, start: int, rows: Grid, first: bool, last: bool) -> list[Plan]:
    """The readings in which the first or last cells are a label or a weight."""
    lead, end, plans = table.column(start), table.body.width - 1, []
    labels = Plan("lines", (("edge", start),))
    if last and rows.split_side(-1)[0].is_numeric:
        plans.append(Plan("lines", options={"weight_column": "last"}))
        if rows.is_rectangular and rows.width > 3 and (first or lead.counts_from(0, 1)):
            plans.append(replace(labels, roles=(*labels.roles, ("weight", end))))
    if first and not lead.repeats:
        plans.append(labels)
    if first and lead.is_numeric and not lead.counts_from(0):
        plans.append(Plan("lines", options={"weight_column": "first"}))
    return plans


def doubts(table: Table, start: int, options: ReadOptions) -> list[Plan]:
    """The other readings, if the cells from that column on are not all of one kind."""
    rows = table.body.without_columns(*range(start)).filled()
    rows = rows if rows.sizes.all() else rows.only_rows(rows.sizes > 0)
    if options.missing is None and _is_zero_padded(rows):
        return [Plan("lines", options={"format": "edges", "missing": 0})]
    if table.header and table.body.is_rectangular and table.body.width == len(table.header) + 1:
        return _plans_without(table, start, rows, first=True, last=True)  # One has no heading.
    if rows.kinds <= {INTEGER}:
        return []
    first, last = (_is_odd(table, rows, side) for side in (0, -1))
    inside = [start + c for c in _odd_inside(rows)]
    if not (first or last or inside):
        return []
    plans = _plans_without(table, start, rows, first, last)
    ends = [c for c in range(start + first, table.body.width - last) if c not in inside][:2]
    if rows.is_rectangular and len(ends) == 2:
        plain = plan_of_pins(ends)
        weights = [("weight", c) for c in inside[:2] if table.column(c).is_numeric]
        plans += [*(replace(plain, roles=(*plain.roles, weight)) for weight in weights), plain]
    return plans or [ALL_PINS]


def _are_unlike(last: Grid, rest: Grid) -> bool:
    """Whether the last numbers are few, or repeat pins of their rows, as weights would."""
    if (rest.cells == np.repeat(last.cells, rest.sizes)).any():
        return True
    few = len(last) >= 8 and 4 * len(last.distinct) <= min(len(rest.distinct), len(last))
    return few and rest.is_rectangular


def _side_warning(rows: Grid, side: int) -> str | None:
    (column, rest), word = rows.sample.split_side(side), "last" if side else "first"
    hint = f"if they are weights, give --weight-column {word}"
    if not column.is_numeric:
        labels = column.kinds == {WORD} and rest.is_numeric and len(rows) > 2 and rows.width > 2
        return f"the word that comes {word} was read as a vertex; see --columns" if labels else None
    if len(rows) > 1 and len(column.distinct) == 1 == len(rows.split_side(side)[0].distinct):
        ones = whole_number(value := column.row(0)[0]) == 1 and rows.sizes.min() > 2
        # A star whose centre comes first is the usual thing.
        if (ones or len(rows) > 2) if side else (ones and len(rows) > 2):
            return f"every line has {brief(value)} {word}, which was read as a vertex; {hint}"
    if rest.kinds == {WORD}:
        return f"the numbers that come {word} were read as names; {hint}"
    if side and rest.sizes.min() > 1 and _are_unlike(column, rest):
        return f"the last numbers are unlike the others, yet were read as pins; {hint}"
    if side and rest.kinds == {WHOLE} and rows.is_rectangular and rows.width > 2:
        return f"the last numbers were read as pins, though all are saved as floats; {hint}"
    return None


def _note_stray_words(source: Source, rows: Grid) -> None:
    """A few rows of words among rows of numbers are a footer, or the header of a second file."""
    if WORD not in rows.kinds or INTEGER not in rows.kinds:
        return
    words = np.bincount(rows.cell_rows, rows.cell_kinds == WORD, len(rows))
    if 3 * len(stray := np.flatnonzero(words)) > len(rows):
        return
    cells = rows.row(stray[0])
    if two_ends(cells) or pin_table_columns(cells):
        raise MalformedError(
            f"{rows.place(stray[0])}: a header comes here, as if files were joined"
        )
    if 2 * words[stray[0]] >= len(cells):
        source.note(
            f"{rows.place(stray[0])} has words among rows of numbers, yet was read as an edge"
        )


def note_other_meanings(source: Source, rows: Grid) -> None:
    """Warn of what an edge list may also mean, where its plain reading is legitimate."""
    _note_stray_words(source, rows)
    if not len(rows) or rows.sizes.min() < 2:
        return
    if warning := _side_warning(rows, -1) or _side_warning(rows, 0):
        source.note(warning)
    if rows.kinds == {INTEGER} and rows.is_rectangular and rows.width > 2 and len(rows) > 1:
        last = np.count_nonzero(rows.columns(rows.width - 1).cells == 0)
        if 0 < last == np.count_nonzero(rows.cells == 0) and last < len(rows):
            source.note(
                "0 only ever ends a line, yet is a vertex; if it is padding, give --missing 0"
            )
    if rows.width == 2 and WORD in rows.kinds and len(rows) > 4:
        left, right = map(rows.columns, (0, 1))
        if left.repeats and right.repeats and not left.shares_with(right):
            source.note(
                "the two columns share no name; if a row is an edge and one of its pins, "
                "give --columns edge=1,vertex=2"
            )
    if rows.kinds == {INTEGER} and rows.sizes[0] == 2 and len(rows) > 3:
        n, m = rows.cells[:2].tolist()
        if m == len(rows) - 1 and n - 1 <= rows.cells[2:].max() <= n:
            source.note(
                f"{rows.place(0)} was read as an edge; if it counts the vertices and edges, "
                f"give --skip-rows {rows.lines[0]}"
            )
