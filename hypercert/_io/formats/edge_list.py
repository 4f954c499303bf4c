"""Edge lists: an edge a line. With no header of counts to check against, doubt is an error."""

import re

from certify import MalformedError
from certify.internal import brief

from ..model import Draft, number_cells
from ..sources import Source
from ..tables import (
    Grid,
    Row,
    find_delimiter,
    from_rows,
    note_totals,
    scan_integers,
    split_rows,
    table_text,
)
from .edge_headings import DIGITS, NUMBER, without_comments, without_headings

_SEPARATORS = re.compile(r"[\s,;|]+")
_INDENTED_ROW = re.compile(r"[\s,;|:]*[,;|:\t]0")
_NETWORKX_LINE = re.compile(r"^([^{\n]*+)\{('[^\n]*)?\}[ \t]*+$", re.MULTILINE)
_NETWORKX_WEIGHT = re.compile(r"(?:^| )'weight': (?:np\.\w+\()?([^,)]*)")


def _with_networkx_weights(text: str) -> str | None:
    """``u v {'weight': 2}``, as NetworkX writes by default, as ``u v 2``."""

    def weighted(line: re.Match[str]) -> str:
        return line[1] + (match[1] if (match := _NETWORKX_WEIGHT.search(line[2] or "")) else "1")

    changed, count = _NETWORKX_LINE.subn(weighted, text)
    if count and count != sum(1 for line in text.split("\n") if line.strip()):
        raise MalformedError(
            "some lines end in NetworkX's {...} of edge data, and some do not; "
            "--weight-column none takes those as names"
        )
    return changed if count else None


def _split_mixed(rows: list[Row], delimiter: str, weighted: bool) -> list[Row]:
    """Split the lines of integers that have a delimiter of their own, and refuse other mixes."""
    if not any(_SEPARATORS.search("".join(cells)) for _, cells in rows):
        return rows
    names = {cell for _, cells in rows if len(cells) > 1 for cell in cells}
    result = []
    for number, cells in rows:
        for cell in cells:
            if weighted and len(cells) > 1 and NUMBER.fullmatch(cell):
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


def _note_other_delimiters(source: Source, rows: list[Row], delimiter: str) -> None:
    for number, cells in rows:
        for cell in cells:
            if ("," in cell or ";" in cell) and not NUMBER.fullmatch(cell):
                source.note(
                    f"line {number}: split at {delimiter!r}, so {brief(cell)} is one name; "
                    "--delimiter settles that"
                )
                return


def _careful_grid(
    source: Source, text: str, delimiter: str, stated: bool
) -> tuple[Grid, str | None]:
    options, weight_column = source.options, None
    rows = list(split_rows(text, delimiter))
    if options.comments is None:
        rows = without_comments(rows)
    if options.skip_rows is None and rows:
        rows, weight_column = without_headings(source, rows)
    if not stated:
        weighted = (options.weight_column or weight_column or "none") != "none"
        rows = _split_mixed(rows, delimiter, weighted)
        if '"' not in text and any(mark in text for mark in {",", ";"} - {delimiter}):
            _note_other_delimiters(source, rows, delimiter)
    for number, cells in rows[:1]:
        opening, closing = cells[0][:1], cells[-1][-1:]
        if not stated and opening + closing in ("()", "[]", "{}") and closing not in cells[0]:
            raise MalformedError(
                f"line {number}: an edge list has no brackets round its edges; "
                "with --delimiter, they are parts of names"
            )
    note_totals(source, rows, 0)
    return from_rows(rows, delimiter), weight_column


def _require_no_weights(source: Source, grid: Grid) -> None:
    """Refuse a column of decimals beside ids, which was surely not meant as names."""
    for side, word in ((-1, "last"), (0, "first")):
        if not grid.sizes.all():
            return
        column, rest = grid.without_column(side)
        if not all(map(NUMBER.fullmatch, column.cells)):
            continue
        others = [cell for cell in set(rest.cells) if NUMBER.fullmatch(cell)]
        decimals = [r for r, cell in enumerate(column.cells) if not DIGITS.fullmatch(cell)]
        if decimals and all(map(DIGITS.fullmatch, others)):
            raise MalformedError(
                f"{grid.place(decimals[0])}: {brief(column.cells[decimals[0]])} may be a weight "
                f"or a name; give --weight-column {word} or --weight-column none"
            )
        if len(rest.cells) and not others:
            source.note(f"the numbers that come {word} were read as names; see --weight-column")


def read_edge_list(source: Source) -> Draft:
    text, stated = table_text(source)
    weight_column = source.options.weight_column
    if weight_column is None and "{" in text and (changed := _with_networkx_weights(text)):
        text, weight_column = changed, "last"
    delimiter = stated or find_delimiter(text)
    # Only one header is all integers: the `,0,1,2` of a data frame.
    grid = None if _INDENTED_ROW.match(text) else scan_integers(text, delimiter)
    if grid is None:
        grid, headed = _careful_grid(source, text, delimiter, stated is not None)
        weight_column = weight_column or headed
    if not len(grid):
        raise MalformedError("it holds no edges")
    weights = None
    if weight_column in ("first", "last"):
        for r in (grid.sizes == 0).nonzero()[0]:
            raise MalformedError(f"{grid.place(r)}: the weight is missing")
        column, grid = grid.without_column(0 if weight_column == "first" else -1)
        weights = column.numbers(source)
    if grid.is_text and weight_column is None:
        _require_no_weights(source, grid)
    names, pins = number_cells(grid.cells, source.note)
    if grid.sizes.max() == 1 and not stated:
        source.note("no line has two pins; if that is wrong, give --delimiter")
    if names == range(2) and not source.options.format and grid.sizes.min() > 2:
        raise MalformedError("this looks like a matrix of 0 and 1: save it as MatrixMarket")
    return Draft(names, grid.starts, pins, weights, grid.place, declared=False)
