"""Files that list vertices: pairs, or the names to show numbered vertices by."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..containers import load_table
from ..model import counted, is_integer, lookup
from ..sources import Input, Source, side_file
from ..tables import HEADER_WITHIN, Grid, Row, Table, grid_of, note_skipped, role, stem, two_ends
from .keyed import NO_VERTEX, data_columns, is_vertex, with_headings
from .vertex_sets import unquoted

_NUMBER_AND_NAME = re.compile(r'\s*"?[0-9]+"?[,;\t ].*\S')
_NAME_HEADINGS = ("name", "names", "label", "title", "0", "x")
_COMPARED = 300  # names


def _heads_pairs(grid: Grid, r: int, graph: Hypergraph) -> bool:
    cells = grid.row(r)
    if cells == ["", "0", "1"] or (cells == ["0", "1"] and r == 0 and not is_vertex(graph, "0")):
        return r + 1 < len(grid)
    if any(is_vertex(graph, cell) for cell in cells):
        return False
    if r and grid.sizes[r - 1] > 1 and not two_ends(cells):  # The header is above.
        return False
    return all(cell[:1].isalpha() for cell in filter(None, cells[: 2 if len(cells) == 2 else 1]))


def read_pairs(file: Input, graph: Hypergraph, options: object = None) -> list[Row]:
    """The line and the two vertices of each pair, as they were typed."""
    with side_file(file, options) as source:
        whole = load_table(source)
        table = with_headings(source, whole, lambda r: _heads_pairs(whole.body, r, graph))
        body, header = table.body, table.headings
        if len(header) == 2 and whole.header is None and any(map(stem, header)):
            above = whole.body.rows(len(whole.body) - len(body) - 1)
            note_skipped(source, above, 1, NO_VERTEX)  # v7,v8 may be a slip.
        if not len(body):
            raise MalformedError("it holds no pairs")
        ends: Sequence[int] = two_ends(header) or table.having("end", "vertex")
        ends = ends if len(ends) == 2 else data_columns(table)
        width = len(header) if header and len(ends) == 2 else 2
        for r in np.flatnonzero((body.sizes > width) | (body.sizes < 2)):
            raise MalformedError(
                f"{body.place(r)}: expected two vertices, not {brief(body.row(r))}"
            )
        return body.columns(*ends).text_rows()


def _names_by_number(source: Source, table: Table, graph: Hypergraph) -> dict[Hashable, str]:
    """``number,name`` rows. A number that is no vertex is passed over."""
    grid = table.body
    table = with_headings(
        source, table, lambda r: not grid.row(r)[0].isdecimal() or grid.row(r) == ["0", "1"]
    )
    if table.width < 2:
        raise MalformedError("expected number,name rows")
    first, *others = data_columns(table)
    is_index = first > 0 and not (others and table.column(first).is_numeric)
    number = first - is_index
    # pandas numbers its rows from 0, whatever the vertices do.
    shifted = is_index and table.column(number).counts_from(0) and not is_vertex(graph, "0")
    end = None if grid.delimiter == " " and not table.header else number + 2
    names: dict[Hashable, str] = {}
    for line, cells in table.body.columns(*range(table.width)).text_rows():
        text = " ".join(cells[number + 1 : end]).strip()
        v = lookup(graph, str(int(cells[number]) + 1) if shifted else cells[number])
        if v is not None and names.setdefault(graph.names[v], text) != text:
            raise MalformedError(f"line {line}: the vertex {brief(cells[number])} has two names")
    if not names:
        raise MalformedError("no row begins with the number of a vertex")
    return names


def _heads_names(lines: list[str], r: int) -> bool:
    """Whether a line that is too many is a known heading. One that may be a heading is refused."""
    from ..layouts import ROW_IN_A_TABLE, row_chance  # Only tables wait for the layouts to load.

    if lines[r].lower() in _NAME_HEADINGS or (r == 0 and len(lines[0]) > 2 and role(lines[0])):
        return True
    if r == 0 and row_chance(grid_of(enumerate(zip(lines[:_COMPARED]))), 0) < ROW_IN_A_TABLE:
        raise MalformedError(
            f"line 1, {brief(lines[0])}, is unlike the other names, and would shift them all if it "
            "is a heading; remove it, or the last names, which are too many"
        )
    return False


def _names_by_line(source: Source, lines: list[str], graph: Hypergraph) -> dict[Hashable, str]:
    """The first line is for vertex 1, or for vertex 0 if there is one."""
    numbers = [name for name in graph.names if is_integer(name) and name >= 0]
    if len(numbers) < graph.n:
        raise MalformedError("the vertices are not numbers, so they have their names already")
    first = min([1, *numbers])
    needed = max(numbers, default=0) - first + 1
    surplus = range(min(len(lines) - needed, HEADER_WITHIN))
    header = next((r + 1 for r in reversed(surplus) if _heads_names(lines, r)), 0)
    lines = lines[header:]
    if len(lines) < needed:
        raise MalformedError(f"it has {len(lines)} names, for vertices {first} to {max(numbers)}")
    if len(lines) > needed:
        source.note(
            f"it has {counted(len(lines) - needed, 'line')} more than there are vertex numbers; "
            f"its first name, {brief(lines[0])}, is taken for vertex {first}"
        )
    return {number: lines[number - first] for number in numbers}


def read_names(file: Input, graph: Hypergraph, options: object = None) -> dict[Hashable, str]:
    """From ``number,name`` rows under any header, or from one name a line, commas and all."""
    with side_file(file, options) as source:
        if source.kind is None:
            lines = [line.strip() for line in source.text.rstrip().split("\n")]
            numbered = [bool(_NUMBER_AND_NAME.match(line)) for line in lines if line]
            titles = min(len(numbered) // 2, 3)  # Those and a header may come first.
            if not all(numbered[titles:]):
                return _names_by_line(source, list(map(unquoted, lines)), graph)
        table = load_table(source)
        if table.width > 1:
            return _names_by_number(source, table, graph)
        return _names_by_line(source, table.column(0).texts(), graph)
