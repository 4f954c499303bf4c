"""The pair NAME-nverts.txt (the size of each edge) and NAME-simplices.txt (all pins)."""

from certify import MalformedError, current_limits

from ..model import Draft, number_cells, starts_of
from ..sources import Source, label, opened
from ..tables import Grid, find_delimiter, split_grid, table_text


def _column(source: Source) -> Grid:
    text, stated = table_text(source)
    grid = split_grid(text, stated or find_delimiter(text))
    if grid.is_text and len(grid) > 1 and grid.cells[0][0].isalpha():
        below = grid.rows(1)
        if all(map(str.isdecimal, below.cells)):
            source.note(f"{grid.place(0)} was skipped as a heading")
            grid = below
    grid.require_width(1, "one number")
    return grid


def read_nverts(source: Source) -> Draft:
    if (path := source.partner) is None:
        raise MalformedError("this format needs two files: NAME-nverts.txt and NAME-simplices.txt")
    most = current_limits()["pins"]
    given_sizes = source.name.endswith("nverts.txt")
    with opened(path, source.options) as other:
        second = _column(other)
        if not given_sizes:
            sizes = second.integers("size", 0, most)
    first = _column(source)
    if given_sizes:
        sizes = first.integers("size", 0, most)
    rows, ids = (first, second.cells) if given_sizes else (second, first.cells)
    if (total := sum(sizes.tolist())) != len(ids):
        raise MalformedError(
            f"it does not match {label(path)}: the sizes add up to {total:,} pins, "
            f"and {len(ids):,} are listed"
        )
    names, pins = number_cells(ids, source.note)
    return Draft(
        names, starts_of(sizes), pins, None, lambda e: f"{rows.place(e)} of the sizes", False
    )
