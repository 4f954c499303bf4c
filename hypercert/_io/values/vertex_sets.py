"""A set of vertices: one name a line, or the table of a command that found a set."""

import csv
from collections.abc import Iterator

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..._read_options import for_side_file
from ..model import lookup, unknown_vertex
from ..sources import Input, opened

_MARKS = ("in_improved", "in_cut")  # The first that a table has says which rows are the set.


def read_vertex_set(file: Input, graph: Hypergraph, options: object = None) -> list[int]:
    """The positions of the vertices, in the order of the file."""
    with opened(file, for_side_file(options)) as source:
        lines = [(n, line.strip()) for n, line in enumerate(source.text.split("\n"), 1)]
        found: dict[int, int] = {}
        for number, name in _names([(n, line) for n, line in lines if line], graph):
            v = lookup(graph, name)
            if v is None or ("," in name and "," not in str(graph.names[v])):  # 1,0 is not 1.0
                raise MalformedError(
                    f"line {number}: {unknown_vertex(graph, name)}; "
                    "a set is one name a line, with no header"
                )
            if (first := found.setdefault(v, number)) != number:
                raise MalformedError(
                    f"line {number}: {brief(name)} is also on line {first}; "
                    "a set is one name a line, not a value for each vertex"
                )
        return list(found)


def _names(lines: list[tuple[int, str]], graph: Hypergraph) -> Iterator[tuple[int, str]]:
    first = lines[0][1] if lines else ""
    delimiter = max(",;\t", key=first.count)  # A spreadsheet may save our table with another.
    header = [cell.lower() for cell in _cells(first, delimiter)]
    mark = next((mark for mark in _MARKS if mark in header), None)
    if mark is None or "name" not in header:
        for number, line in lines:
            if lookup(graph, line) is not None:
                yield number, line
            elif not line.startswith("#"):  # A spreadsheet adds quotes, and empty cells.
                cells = list(filter(None, _cells(line.rstrip(";"))))
                yield from [(number, line)] if len(cells) > 1 else [(number, c) for c in cells]
        return
    for number, line in lines[1:]:
        row = dict(zip(header, cells := _cells(line, delimiter), strict=False))
        if not any(cells):
            continue
        if len(cells) != len(header) or row[mark] not in ("0", "1"):
            raise MalformedError(
                f"line {number}: expected {len(header)} cells, and 0 or 1 as {mark}"
            )
        if row[mark] == "1":
            yield number, row.get("vertex", row["name"])


def _cells(line: str, delimiter: str = ",") -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, strict=True))]
    except csv.Error:
        return [line]
