"""Values as text: one a line, or ``name,value`` rows, under whatever headings."""

import re

from certify import Hypergraph, MalformedError, Vector
from certify.internal import brief

from ..model import lookup
from ..sources import Source
from ..tables import Row, find_delimiter, looks_numeric, parse_column, role, split_rows, table_text

Names = list[tuple[str, str]] | None  # The place and the text of each name, if there are names.

_DECIMAL_COMMA = re.compile(r"[-+−]?[0-9]++(,[0-9]++)?([eE][-+]?[0-9]++)?")
_NO_VALUE = re.compile(r"n/?a|none|null|#.*[!?A]|-+", re.IGNORECASE)
_MOST_HEADINGS = 5


def _is_heading(cells: list[str], below: list[Row], graph: Hypergraph | None) -> bool:
    """Whether the first row is a title or a header. A bad value must not pass for one."""
    if len(cells) > 1 and not cells[0]:  # Above the index of a data frame.
        return len(cells) > 2 or cells[1] == "0" or not looks_numeric(cells[1])
    if _NO_VALUE.fullmatch(cells[-1]) or (looks_numeric(cells[0]) and " " not in cells[0]):
        return False
    if graph is not None and lookup(graph, cells[0]) is not None:
        return len(cells) > 1 and role(cells[1]) == "value"
    if len(cells) == 1:
        return any(map(str.isalpha, cells[0]))
    above_a_column = len(below) > 1 and all(len(row) == 1 for _, row in below[-2:])
    return above_a_column or not looks_numeric(cells[1])


def _without_headings(source: Source, rows: list[Row], graph: Hypergraph | None) -> list[str]:
    """Take the titles and the header off the rows, and give the header."""
    header: list[str] = []
    for _ in range(_MOST_HEADINGS):
        if not rows or not _is_heading(rows[0][1], rows[1:3] + rows[3:][-2:], graph):
            break
        number, header = rows.pop(0)
        if not any(map(role, header)):
            source.note(f"line {number} was skipped as a heading: {brief(' '.join(header))}")
    return header


def _chosen_columns(source: Source, header: list[str], named: bool) -> list[int] | None:
    """The columns of the name, if any, and of the value, where the header tells."""
    roles = [role(cell) for cell in header]
    names = [i for i, kind in enumerate(roles) if kind in ("name", "vertex")]
    values = [i for i, kind in enumerate(roles) if kind == "value"]
    others = [i for i, kind in enumerate(roles) if kind != "index" and i not in names]
    if roles[:1] == ["index"] and not names:
        names = [0]
    values = values if len(others) > 1 else others
    if len(names) != 1 or len(values) != 1 or not (named or roles[names[0]] == "index"):
        return None
    if ignored := [header[i] for i in others if i not in values]:
        source.note(f"ignored the columns {brief(ignored)}")
    return names * named + values


def _one_column_of_commas(source: Source, rows: list[Row], graph: Hypergraph | None) -> bool:
    """Whether lines such as ``-0,5`` are numbers with a decimal comma, and not ``name,value``."""
    if not all(_DECIMAL_COMMA.fullmatch(",".join(cells)) for _, cells in rows):
        return False
    if source.options.decimal:
        return source.options.decimal == "comma"
    if graph is None:
        return len({len(cells) for _, cells in rows}) > 1
    negative = (cells[0] for _, cells in rows if cells[0].startswith(("-", "−")))
    return len(rows) == graph.n and any(lookup(graph, cell) is None for cell in negative)


def _with_empty_values(rows: list[Row], text: str, mark: str) -> list[Row]:
    """Tell ``name,``, as pandas saves NaN, from a row that was cut short."""
    if all(len(cells) > 1 for _, cells in rows):
        return rows
    lines = text.split("\n")
    return [
        (number, [*cells, ""] if len(cells) == 1 and mark in lines[number - 1][-2:] else cells)
        for number, cells in rows
    ]


def _plain_columns(rows: list[Row], delimiter: str | None, named: bool) -> list[int]:
    width = 2 if named and (not rows or len(rows[0][1]) > 1 or len(rows[-1][1]) > 1) else 1
    for number, cells in rows:
        if len(cells) != width:
            commas = delimiter == "," and _DECIMAL_COMMA.fullmatch(",".join(cells))
            raise MalformedError(
                f"line {number}: expected {'one value' if width == 1 else 'name,value'}, not "
                f"{brief(cells)}" + "; for decimal commas, give --decimal comma" * bool(commas)
            )
    return list(range(width))


def read_value_table(source: Source, graph: Hypergraph | None) -> tuple[Vector, Names]:
    """The values, and their names if they have any. Without a graph, they must have none."""
    text, stated = table_text(source)
    mark = stated or find_delimiter(text)
    delimiter: str | None = mark
    rows, named = list(split_rows(text, mark)), graph is not None
    header = _without_headings(source, rows, graph)
    if len(header) == 1 and role(header[0]) in ("name", "vertex") and rows and len(rows[0][1]) == 1:
        raise MalformedError(f"its one column is headed {brief(header[0])}: the values are missing")
    widest = max((len(cells) for _, cells in rows), default=0)
    title = mark == " " and widest == 1  # Such as `Vertex demand`, above one column.
    columns = None if title else _chosen_columns(source, header, named)
    if named and mark != " " and (columns or widest == 2):
        rows = _with_empty_values(rows, text, mark)
    if columns is not None:
        for number, cells in rows:
            if not max(columns) < len(cells) <= len(header):
                raise MalformedError(f"line {number}: {brief(cells)} does not fit its header")
        if not rows and graph and graph.n:
            source.note("it holds only a header")
    else:
        if mark == "," and _one_column_of_commas(source, rows, graph):
            rows, delimiter = [(number, [",".join(cells)]) for number, cells in rows], None
        if len(rows) == 1 and not header and (not named or len(rows[0][1]) > 2):
            rows = [(rows[0][0], [cell]) for cell in rows[0][1]]  # A vector saved as one row.
        columns = _plain_columns(rows, delimiter, named) if rows else [0]
    lines = [number for number, _ in rows]
    values = parse_column(source, [cells[columns[-1]] for _, cells in rows], lines, delimiter)
    if len(columns) == 1:
        return values, None
    return values, [(f"line {number}", cells[columns[0]]) for number, cells in rows]
