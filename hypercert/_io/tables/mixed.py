"""Edge lists whose lines do not all have the same delimiter."""

import re

import numpy as np

from certify import MalformedError
from certify.internal import brief

from ..sources import Source
from .cells import NUMBER
from .delimited import Row
from .grid import Grid, grid_of

_SEPARATORS = re.compile(r"[\s,;|]+")


def _split_rows(rows: list[Row], delimiter: str, weighted: bool) -> list[Row]:
    """Split the lines of integers that have a delimiter of their own, and refuse other mixes."""
    names = {cell for _, cells in rows if len(cells) > 1 for cell in cells}
    result = []
    for number, cells in rows:
        for cell in cells:
            if len(cells) > 1 and NUMBER.fullmatch(cell) and (weighted or cell.endswith(",0")):
                continue
            pieces = _SEPARATORS.split(cell)
            if len(pieces) == 1:
                continue
            if all(map(NUMBER.fullmatch, pieces)):
                marks = {mark.strip() for mark in _SEPARATORS.findall(cell)}
                if marks == {""} and delimiter == "\t":
                    cells = [piece for part in cells for piece in part.split()]
                    break
                if len(cells) == 1 and len(marks) == 1:
                    cells = pieces
                    break
            elif len(cells) > 1 or cell in names or names.isdisjoint(pieces):
                continue
            raise MalformedError(
                f"line {number}: {brief(cell)} may be one name, several, or a weight; "
                "give --delimiter, or --weight-column"
            )
        result.append((number, cells))
    return result


def with_one_delimiter(source: Source, grid: Grid, weighted: bool) -> Grid:
    """The same rows, once no cell that was meant as several is left."""
    if source.options.delimiter or grid.words.typed or source.container:
        return grid
    if not _SEPARATORS.search("".join(grid.words.values)):
        return grid
    words = grid.texts(grid.distinct[grid.distinct < 0])
    if not _SEPARATORS.search("".join(words)):
        return grid
    grid = grid_of(_split_rows(grid.text_rows(), grid.delimiter, weighted), grid.delimiter)
    for i, word in enumerate(() if '"' in source.text else grid.words.values):
        if ("," in word or ";" in word) and not NUMBER.fullmatch(word):
            source.note(
                f"{grid.cell_place(np.argmax(grid.cells == ~i))}: split at {grid.delimiter!r}, "
                f"so {brief(word)} is one name; --delimiter settles that"
            )
            break
    return grid
