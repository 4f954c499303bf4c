"""Edge lists whose lines do not all have the same delimiter."""

import re

import numpy as np

from certify.internal import brief

from ..._read_options import DELIMITERS
from ..sources import Source
from .cells import NUMBER
from .grid import Grid, grid_of

_SEPARATORS = re.compile(r"[\s,;|]+")
_MARKS = re.compile(r"\s*[,;]\s*")
_NUMBERS = re.compile(r"-?[.\d]++(?:[\s,;|]++-?\d[.\d]*+(?:[eE][-+]?\d++)?)++")


def _pieces(cells: list[str], delimiter: str) -> list[str]:
    """A line of numbers that has a delimiter of its own, split at that."""
    if len(cells) == 1 and _NUMBERS.fullmatch(cells[0]):
        marks = {mark.strip() for mark in _SEPARATORS.findall(cells[0])}
        return _SEPARATORS.split(cells[0]) if len(marks) == 1 else cells
    spaced = delimiter == "\t" and all(map(NUMBER.fullmatch, pieces := " ".join(cells).split()))
    return pieces if spaced else cells


def _several(grid: Grid) -> dict[int, str]:
    """The cells that hold some separator."""
    joined = "".join(grid.words.values)
    words = grid.words.values if any(mark in joined for mark in " \t,;|") else ()
    return {~i: word for i, word in enumerate(words) if _SEPARATORS.search(word)}


def with_one_delimiter(source: Source, grid: Grid) -> Grid:
    """The same rows, once no cell that was meant as several is left."""
    if source.options.delimiter or grid.words.typed or source.container:
        return grid
    numbered = len(grid) > 1 and grid.width == 2 and grid.columns(0).counts_from(0, 1)
    if not (several := _several(grid)) or grid.width == 1 or numbered:  # Those may be lists.
        return grid
    if any(map(_NUMBERS.fullmatch, several.values())):
        rows = ((line, _pieces(cells, grid.delimiter)) for line, cells in grid.text_rows())
        several = _several(grid := grid_of(rows, grid.delimiter))
    beside = grid.only_rows(grid.sizes > 1)
    lone = set(grid.only_rows(grid.sizes == 1).distinct.tolist()) - set(beside.distinct.tolist())
    names, quoted = set(beside.texts(beside.distinct)), '"' in source.text
    for cell, word in several.items():
        if not (cell in lone or "," in word or ";" in word or word[0] <= "9"):
            continue  # Beside other cells, spaces are within a name.
        pieces = (_SEPARATORS if cell in lone else _MARKS).split(word)
        of_names = len(pieces) > 1 and not quoted and names.issuperset(pieces[:2])
        if not NUMBER.fullmatch(word) and (of_names or _NUMBERS.fullmatch(word)):
            for i in np.flatnonzero(grid.cells == cell)[:1]:
                marks = [name for name, mark in DELIMITERS.items() if mark in word + grid.delimiter]
                why = f"{grid.cell_place(i)}: {brief(word)} may be one name or several"
                source.ask(why, *({"delimiter": name} for name in marks))
    return grid
