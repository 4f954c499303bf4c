"""Ask, wherever the columns that are left for pins are no plain list."""

from dataclasses import replace
from itertools import chain

import numpy as np

from certify import MalformedError

from ..._read_options import PLAIN, Answer
from ..sources import Source
from ..tables import EMPTY, WORD, Grid, Table, grid_of, pads, pin_table_columns, two_ends
from .conventions import AMOUNTS, of_pins
from .likeness import MOST_COLUMNS, ends_in_remarks, like_columns, odd_sides, stray_row
from .lists import BRACKETED, PARTED, is_bracketed, members
from .offers import answers_for, by_columns, by_sides
from .survey import Survey

SEVERAL = "it can be read in several ways"
_BY_CHANCE = 7  # So many rows of a plain list may have one pin, or end in 0.


def _is_zero_padded(rows: Grid) -> bool:
    """Whether 0 fills the rows to one width, or closes every one."""
    if rows.width < 3 or WORD in rows.kinds:
        return False
    cells = rows.respelled().cells
    zeros, descends = cells == 0, (np.diff(cells)[rows.cell_columns[1:] > 0] < 0).all()
    if rows.is_rectangular:
        often = (zeros[1:] & zeros[:-1]).any() or (zeros.sum() > _BY_CHANCE and not descends)
    else:
        often = len(rows) > 4 and zeros[rows.starts[1:] - 1].all() and not descends
    return bool(often) and pads(rows, zeros)


def _lists_neighbours(rows: Grid) -> bool:
    """Whether each row begins with a vertex of its own, and goes on with that one's neighbours."""
    owners = rows.sample.columns(0)
    if rows.width < 3 or owners.repeats:
        return False
    labels = {text[:-1] for text in owners.texts() if text.endswith(":")}
    if labels:
        return not labels.isdisjoint(rows.sample.texts())
    first, rest = rows.split_side(0)
    u, v = np.repeat(first.cells, rest.sizes), rest.cells
    mutual = len(rows) > 3 and u.sum() == v.sum()
    return bool(mutual) and set(zip(u, v, strict=True)) == set(zip(v, u, strict=True))


def _require_a_list(source: Source, table: Table, rows: Grid) -> None:
    """Refuse cells of several kinds. Text in a format that we do not know ends here."""
    if rows.width == 1 and not rows.words.typed and not source.options.delimiter:
        joined = np.mean([not text.replace(" ", "").isalnum() for text in rows.spread.texts()])
        if joined > 1 / 2 or len(rows) > _BY_CHANCE or table.comments or table.header:
            colons: list[Answer] = [{"delimiter": ":"}] * (":" in rows.row(0)[0])
            source.ask("no line has two pins", *colons, PLAIN)
    elif len(rows) and (r := stray_row(rows)) is not None:
        if two_ends(rows.row(r)) or pin_table_columns(rows.row(r)):
            raise MalformedError(f"{rows.place(r)}: a header comes here, as if files were joined")
        source.ask(f"{rows.place(r)} is unlike the rest", PLAIN)


def require_like_lists(source: Source, column: Grid) -> None:
    """Lines that are each one list, with no brackets to say so, are a plain list too."""
    if is_bracketed(column):
        return
    pins = (list(map(str, found)) for found in members(column))
    rows = grid_of(zip(column.lines.tolist(), pins, strict=True)).occupied()
    if len(rows) and (r := stray_row(rows)) is not None:
        source.ask(f"{rows.place(r)} is unlike the rest", PLAIN)


def require_sources(source: Source, table: Table, c: int) -> None:
    """A report leaves a cell blank where it would repeat the one above."""
    column = table.column(c)
    blank = np.flatnonzero(column.cells == EMPTY)
    if len(blank) > max(1, len(column) / 5) and blank[0] and not table.has_markers:
        source.ask(f"{column.place(blank[0])}: a blank source may mean the one above", PLAIN)


def _has_a_list(survey: Survey) -> bool:
    """Whether one of a few columns may hold lists, beside labels; or two hold a tail and a head."""
    if len(survey.columns) > 3 or not survey.lists:
        return False
    last = survey.table.column(survey.columns[-1]).sample.texts()
    telling = survey.table.header or (len(last) > 2 and all(" " in text for text in last))
    lists = [found for found in survey.lists.values() if telling or found > PARTED]
    return lists == [BRACKETED] * 2 or (len(lists) == 1 and survey.keyed and not survey.mingling)


def _has_rivals(survey: Survey, weighted: bool) -> bool:
    """Whether columns that are alike may still be other than pins."""
    table, count = survey.table, len(survey.columns)
    if not survey.described:  # Weights that go with one name belong to its edge.
        pairs = weighted and count == 2 and len(table.body) > 4 and not table.header
        return pairs and any(found.annotated for found in survey.pin_tables)
    if count > 2:
        return survey.mingling != survey.columns
    return not table.having("end") and bool(survey.pin_tables)


def _odd_columns(source: Source, survey: Survey, weighted: bool) -> list[int]:
    """Those that their cells set apart, or that a heading such as `year` explains as no pins."""
    table, columns, odd = survey.table, survey.columns, set[int]()
    block = table.body.columns(*columns)
    if source.options.weight_column != "none" and 1 < len(columns) <= MOST_COLUMNS:
        odd = set(columns) - {columns[c] for c in like_columns(block)}
    first = block.columns(0)  # Beside weights, row numbers or one word are hardly pins.
    label = first.counts_from(0, 1) or (len(first.distinct) == 1 and len(first) > 4)
    if table.row_names or (weighted and label and len(columns) > 2 and len(first) > 1):
        odd.add(columns[0])
    if survey.described:
        odd.update(table.having("edge", "name", "attribute", *AMOUNTS))
    return [c for c in columns if c in odd]


def _in_columns(survey: Survey, rows: Grid) -> Survey | None:
    """The survey of the full rows, unless the table is ragged, be it behind padding."""
    table, body = survey.table, survey.table.body
    full = body.sizes == body.width
    if np.mean(full) <= 0.9 or not rows.width == len(survey.columns) <= MOST_COLUMNS:
        return None
    body = body.only_rows(full)
    blocks = (body.columns(*survey.columns[:end]) for end in (None, -1))  # A weight may follow.
    padded = EMPTY in body.cells and any(
        EMPTY in b.cells and pads(b, b.cells == EMPTY) for b in blocks
    )
    return None if padded else replace(survey, table=replace(table, body=body))


def _doubt(source: Source, survey: Survey, rows: Grid, weighted: bool) -> tuple[str, list[Answer]]:
    """What is unlike a plain list, if anything is; and the readings to offer."""
    table, weights = survey.table, source.options.weight_column
    full = survey if survey.described else _in_columns(survey, rows)
    if full and table.header and not table.is_headed and not weights:
        answers = (by_sides(survey, odd) for odd in (odd_sides(rows), [-1], [0]))
        return "one column has no heading", list(chain(*answers))
    if full or _has_a_list(survey):
        odd = _odd_columns(source, survey := full or survey, weighted)
        if not (odd or _has_a_list(survey) or _has_rivals(survey, weighted)):
            return "", []
        alike = [c for c in survey.columns if c not in odd]
        found = by_columns(survey, alike if len(alike) > 1 else [])
        why = (
            f"{table.title(odd[0])} is unlike the rest" if odd and not survey.described else SEVERAL
        )
        return why, answers_for(survey.table, found, source.options)
    if weights == "none":
        return "", []
    if not (odd := odd_sides(rows)):
        if not ends_in_remarks(rows):
            return "", []
        pins = of_pins(survey.columns[: max(rows.sizes.min(), 2)])
        why = "the last words of the longer rows are unlike the rest"
        return why, answers_for(table, [pins], source.options)
    for side in odd:
        rows = rows.split_side(side)[1].occupied()
    _require_a_list(source, table, rows)
    why = f"the {'first' if 0 in odd else 'last'} cell of each row is unlike the rest"
    return why, by_sides(survey, odd)


def require_likeness(source: Source, survey: Survey, rows: Grid, weighted: bool) -> None:
    """The rows hold the cells of the survey's columns. They may be ``weighted`` by convention."""
    why, answers = _doubt(source, survey, rows, weighted)
    if source.options.missing is None and _is_zero_padded(rows):
        why = "0 only ever ends a row, and may be padding"
        answers.insert(0, {"missing": 0})
    if not (survey.table.header or source.options.weight_column) and _lists_neighbours(rows):
        why = "each line may be an edge, or a vertex and its neighbours"
        answers.insert(0, {"format": "adjlist"})
    if why:
        source.ask(why, *answers, *[PLAIN] * (not survey.described))
    if not survey.described:
        _require_a_list(source, survey.table, rows)
