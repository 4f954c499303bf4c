"""Cells that say "nothing here", such as R's NA. One that may be a name is asked about."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from certify import MalformedError
from certify.internal import brief

from ..model import whole_number
from ..sources import Source
from .cells import EMPTY, WHOLE
from .grid import Grid
from .headings import two_ends
from .table import Table

MARKERS = (
    *("NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NAN", "NaT"),
    *("None", "null", "NULL", "\\N", "missing"),
)
_AMONG_NUMBERS = ("na", "none", "nil", "nothing", "Missing", "Null", "?", "-", "--", ".")
_PADDING = ("-1", "-1.0", "-1.000000000000000000e+00", "-9", "-99", "-999", "-9999")
ERRORS = {"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}
_AT_HOME = {"NA": re.compile(r"[A-Z]{2}"), "None": re.compile(r"[A-Z][a-z]+")}


def _blanked(grid: Grid, cells: Collection[int]) -> Grid:
    return replace(grid, cells=np.where(np.isin(grid.cells, list(cells)), EMPTY, grid.cells))


def _as_stated(source: Source, grid: Grid) -> Grid:
    """Blank what --missing lists. For a number, that is any spelling of it."""
    stated = source.options.missing or ()
    cells = list(grid.words.cells_of(stated).values())
    if wholes := {whole_number(text) for text in stated} - {None}:
        spelled = np.flatnonzero(grid.words.kinds == WHOLE).tolist()
        cells += [~i for i in spelled if whole_number(str(grid.words.values[i])) in wholes]
    return _blanked(grid, cells)


def _at_home(text: str, others: Grid) -> bool:
    """Whether the marker looks like the other names, as NA does among ZA and BW."""
    names = others.texts(others.distinct[:200])
    return text in _AT_HOME and bool(names) and all(map(_AT_HOME[text].fullmatch, names))


def pads(grid: Grid, marked: np.ndarray) -> bool:
    """Whether the marked cells only ever end their rows, and never begin them."""
    columns = grid.cell_columns
    followed = marked[:-1] & ~marked[1:] & (grid.cells[1:] != EMPTY) & (columns[1:] > 0)
    return not (followed.any() or (columns[marked] == 0).any())


def _is_missing(text: str, here: np.ndarray, table: Table, others: Grid) -> bool:
    grid = table.body
    padding = grid.width > 2 and pads(grid, here)
    marked_rows = len(np.unique(grid.cell_rows[here]))
    twice = int(np.count_nonzero(here)) > marked_rows
    if text in _PADDING:
        named = {"weight", "amount", "vertex"} & set(table.roles) or two_ends(table.headings)
        negative = any(
            word.startswith("-") for word in others.texts(others.distinct[others.distinct < 0])
        )
        signs = grid.width == 3 and set(
            others.texts(others.columns(grid.width - 1).distinct[:2])
        ) == {"1"}
        # Either it fills the short rows of a rectangle, or it ends each row of a ragged list.
        return (
            padding
            and (twice or grid.is_rectangular != (marked_rows == len(grid)))
            and not (named or negative or signs)
        )
    if others.is_numeric or (text == "NA" and table.quoted):
        return True
    beside = others.only_cells(np.isin(grid.cell_columns, np.unique(grid.cell_columns[here])))
    if table.header and beside.is_numeric:
        return True
    if text not in MARKERS or not (padding and grid.is_rectangular):
        return False
    return twice or (not _at_home(text, others) and (text != "NA" or bool(table.header)))


def _ask_about(source: Source, grid: Grid, text: str, here: np.ndarray) -> None:
    why = f"{grid.cell_place(np.argmax(here))}: {brief(text)} may be a name or a missing cell"
    source.ask(why, {"missing": text}, {"missing": ""})


def _require_no_errors(grid: Grid) -> None:
    for text, cell in grid.words.cells_of(ERRORS).items():
        for i in np.flatnonzero(grid.cells == cell):
            raise MalformedError(f"{grid.cell_place(i)}: {text} is a spreadsheet's error, not data")


def without_missing_pins(source: Source, table: Table) -> Table:
    """A table of edges, in which each cell that stands for no pin is empty."""
    grid = table.body
    if source.options.missing is not None:
        _require_no_errors(grid := _as_stated(source, grid))
        return replace(table, body=grid, has_markers=True)
    _require_no_errors(grid)
    padding = () if source.options.weight_column in ("first", "last") else _PADDING
    found = grid.words.cells_of({*MARKERS, *_AMONG_NUMBERS, *padding})
    if not (found := {text: cell for text, cell in found.items() if cell in grid.cells}):
        return table
    others = _blanked(grid, found.values())
    missing = {t: c for t, c in found.items() if _is_missing(t, grid.cells == c, table, others)}
    for text in sorted(found.keys() - missing.keys()):
        here = grid.cells == found[text]
        if text in MARKERS and not _at_home(text, others) and (table.header or pads(grid, here)):
            _ask_about(source, grid, text, here)
    for text in missing:
        source.remark(f"{brief(text)} is an empty cell")
    return replace(table, body=_blanked(grid, missing.values()), has_markers=bool(missing))


def without_missing_classes(source: Source, column: Grid, quoted: bool) -> Grid:
    """A column of classes, in which each cell that stands for no class is empty."""
    if source.options.missing is not None:
        return _as_stated(source, column)
    found = {t: c for t, c in column.words.cells_of({*MARKERS, "?"}).items() if c in column.cells}
    others = _blanked(column, found.values())
    missing = {t: c for t, c in found.items() if (quoted and t == "NA") or not _at_home(t, others)}
    for text in missing.keys() - {"?"}:
        source.note(f'{brief(text)} was read as an empty cell; --missing "" keeps it')
    return _blanked(column, missing.values())
