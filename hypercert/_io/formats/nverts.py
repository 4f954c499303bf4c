"""The pair NAME-nverts.txt (the size of each edge) and NAME-simplices.txt (all pins)."""

import os

from certify import MalformedError, current_limits

from ..model import Draft, starts_of
from ..sources import Source, label, opened
from ..tables import INTEGER, Grid, find_delimiter, split_grid, table_text


def _column(source: Source) -> Grid:
    text, stated = table_text(source)
    grid = split_grid(text, stated or find_delimiter(text)).filled()
    if len(grid) > 1 and grid.row(0)[0][0].isalpha() and grid.rows(1).kinds == {INTEGER}:
        source.note(f"{grid.place(0)} was skipped as a heading")
        grid = grid.rows(1)
    grid.require_width(1, "one number")
    return grid


def read_nverts(source: Source) -> Draft:
    if (path := source.partner) is None:
        raise MalformedError("this format needs two files: NAME-nverts.txt and NAME-simplices.txt")
    most = current_limits()["pins"]
    given_sizes = "simplices" in os.path.basename(path.path).lower().rpartition("nverts")[2]
    with opened(path, source.options) as other:
        second = _column(other)
        sizes = None if given_sizes else second.integers("size", 0, most)  # Errors name that file.
    rows, ids = (_column(source), second) if given_sizes else (second, _column(source))
    sizes = rows.integers("size", 0, most) if sizes is None else sizes
    if (total := sum(sizes.tolist())) != len(ids):
        raise MalformedError(
            f"it does not match {label(path)}: the sizes add up to {total:,} pins, "
            f"and {len(ids):,} are listed"
        )
    names, pins = ids.vertices()
    return Draft(
        names, starts_of(sizes), pins, None, lambda e: f"{rows.place(e)} of the sizes", False
    )
