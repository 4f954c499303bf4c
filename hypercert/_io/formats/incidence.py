"""Incidence tables: a row ``edge,vertex[,weight]`` for each pin, as a data frame is saved."""

import re
from collections.abc import Callable, Hashable

import numpy as np

from certify import MalformedError, Vector
from certify.internal import brief

from ..model import Draft, by_edge, number_as_they_come, number_cells, scattered, taken
from ..sources import Source
from ..tables import (
    Row,
    blank_lines,
    filled_lines,
    find_delimiter,
    incidence_columns,
    looks_numeric,
    note_totals,
    parse_column,
    scan_integers,
    split_rows,
    table_text,
)

HEADER_WITHIN = 6  # rows, so that titles may come first
_SEVERAL = re.compile(r"[\s,;|]")


def directed_error(place: str, remedy: str = "--undirected (undirected=True)") -> MalformedError:
    return MalformedError(
        f"{place}: the data is directed, and direction has no meaning in this problem; "
        f"{remedy} drops the direction"
    )


def edge_weights(
    ids: list[Hashable], edge: np.ndarray, values: Vector, place: Callable[[int], str], remedy: str
) -> Vector:
    """The weight of each edge, on which the rows that give one must agree."""
    weighted, first = np.unique(edge, return_index=True)
    if len(weighted) < len(ids):
        missing = np.setdiff1d(np.arange(len(ids)), weighted)[0]
        raise MalformedError(f"no row gives a weight for the edge {brief(ids[missing])}")
    weights = scattered(taken(values, first), weighted, len(ids))
    for i in np.flatnonzero(weights.numerators[edge] != values.numerators):
        raise MalformedError(
            f"{place(int(i))}: the edge {brief(ids[edge[i]])} had another weight before, and "
            f"weights of single pins have no meaning in this problem; {remedy}"
        )
    return weights


def _layout(source: Source, rows: list[Row]) -> tuple[list[Row], dict[str, int], int]:
    """The rows below the header, the column of each role, and the number of columns."""
    options = source.options
    for r, (_, cells) in enumerate(rows[:HEADER_WITHIN]):
        if columns := incidence_columns(cells):
            if options.transpose or options.weight_column in ("first", "last"):
                raise MalformedError("its header names the columns, so no option may move them")
            used = [columns.get(name) for name in ("edge", "vertex", "weight", "index")]
            if others := [cell for i, cell in enumerate(cells) if i not in used]:
                source.note(f"ignored the columns {brief(others)}")
            return rows[r + 1 :], columns, len(cells)
    if not rows:
        raise MalformedError("it holds no rows")
    if options.skip_rows is None:
        number, cells = rows[0]
        below = {cell for _, row in rows[1:] for cell in row}
        if not any(looks_numeric(cell) or cell in below for cell in cells):
            source.note(f"line {number} was taken as the header; --skip-rows 0 keeps it")
            rows = rows[1:]
    width = max((len(cells) for _, cells in rows), default=2)
    order = ["vertex", "edge"] if options.transpose else ["edge", "vertex"]
    if width > 2 or options.weight_column in ("first", "last"):
        order.insert(0 if options.weight_column == "first" else 2, "weight")
    return rows, {name: i for i, name in enumerate(order)}, len(order)


Columns = tuple[dict[str, np.ndarray], np.ndarray]  # The cells by role, and each row's line.


def _integer_columns(source: Source, text: str, delimiter: str) -> Columns | None:
    """The fast route: a header, and below it a plain integer in every cell."""
    number, line = next(filled_lines(text), (0, '"'))
    header = [] if '"' in line else list(split_rows(line, delimiter))
    columns = header and incidence_columns(header[0][1])
    if not columns or "direction" in columns:
        return None
    body, width = blank_lines(text, number), len(header[0][1])
    grid = scan_integers(body, delimiter)
    if grid is None or (grid.sizes != width).any():
        return None
    if body.count(delimiter) != len(grid) * (width - 1):  # Some cell is empty.
        return None
    _layout(source, header)
    return {name: grid.cells[i::width] for name, i in columns.items()}, grid.lines


def _text_columns(source: Source, text: str, delimiter: str) -> Columns:
    rows = list(split_rows(text, delimiter))
    body, columns, width = _layout(source, rows)
    header = rows[-len(body) - 1][1] if len(body) < len(rows) else None
    for number, cells in body:
        if len(cells) > width:
            raise MalformedError(f"line {number}: {len(cells)} cells, for {width} columns")
        if cells == header:
            raise MalformedError(f"line {number}: the header comes again, as if files were joined")
        cells += [""] * (width - len(cells))
        for name in ("edge", "vertex"):
            if not cells[columns[name]]:
                raise MalformedError(f"line {number}: the {name} is missing")
    note_totals(source, body, columns["edge"])
    found = {name: np.array([cells[i] for _, cells in body], object) for name, i in columns.items()}
    if any(found.get("direction", ())):
        if not source.options.undirected:
            raise directed_error("the column `direction`")
        source.note("dropped the direction of its edges")
    return found, np.array([number for number, _ in body], dtype=np.int64)


def _weight_cells(
    source: Source, cells: np.ndarray, lines: np.ndarray, delimiter: str
) -> tuple[np.ndarray, Vector]:
    """The rows that give a weight, and their weights."""
    if cells.dtype != object:
        return np.arange(len(cells)), Vector(cells)
    given = np.flatnonzero(cells != "")
    return given, parse_column(source, cells[given].tolist(), lines[given].tolist(), delimiter)


def read_incidence(source: Source) -> Draft:
    text, stated = table_text(source)
    delimiter = stated or find_delimiter(text)
    column, lines = _integer_columns(source, text, delimiter) or _text_columns(
        source, text, delimiter
    )
    ids, edge = number_as_they_come(column["edge"].tolist())
    vertices = column["vertex"]
    if not ids:
        raise MalformedError("it holds no edges")
    if len(ids) == len(lines) and not source.options.format:
        for i in (i for i, cell in enumerate(vertices) if _SEVERAL.search(str(cell))):
            raise MalformedError(
                f"line {lines[i]}: {brief(vertices[i])} looks like a list, but a row holds one "
                "pin; --format incidence takes it as one name"
            )
    weights = None
    if "weight" in column and source.options.weight_column != "none":
        given, values = _weight_cells(source, column["weight"], lines, delimiter)
        remedy = "--weight-column none drops the column"
        weights = edge_weights(
            ids, edge[given], values, lambda i: f"line {lines[given[i]]}", remedy
        )
    names, pins = number_cells(vertices, source.note)
    starts, order = by_edge(edge, len(ids))
    pins = pins[order]

    def place(e: int) -> str:
        return f"line {lines[np.argmax(edge == e)]}"

    return Draft(names, starts, pins, weights, place, declared=False)
