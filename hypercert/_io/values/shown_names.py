"""A file that gives each numbered vertex a name to be shown by."""

import re
from collections.abc import Hashable

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..._read_options import for_side_file
from ..containers import load_table
from ..model import counted, is_integer, lookup
from ..sources import Input, Source, opened
from ..tables import Table
from .keyed import with_headings

_NUMBER_AND_NAME = re.compile(r'\s*"?[0-9]+"?[,;\t ].*\S')
_HEADINGS = ("name", "names", "label", "title", "0", "x")


def _by_number(source: Source, table: Table, graph: Hypergraph) -> dict[Hashable, str]:
    """``number,name`` rows. A number that is no vertex is passed over."""
    grid = table.body
    table = with_headings(
        source, table, lambda r: not grid.row(r)[0].isdecimal() or grid.row(r) == ["0", "1"]
    )
    index = table.index_columns()
    data = [c for c in range(table.width) if c not in index]
    if table.width < 2:
        raise MalformedError("expected number,name rows")
    numbered = len(data) > 1 and table.column(data[0]).is_numeric
    number, name = data[:2] if numbered or not index else (index[-1], data[0])
    # pandas numbers its rows from 0, whatever the vertices do.
    shift = int(
        number in index and table.column(number).counts_from(0) and lookup(graph, "0") is None
    )
    names: dict[Hashable, str] = {}
    for line, cells in table.body.columns(*range(table.width)).text_rows():
        text = " ".join(
            cells[name:] if grid.delimiter == " " and not table.header else cells[name : name + 1]
        ).strip()
        v = lookup(graph, str(int(cells[number]) + 1) if shift else cells[number])
        if v is not None and names.setdefault(graph.names[v], text) != text:
            raise MalformedError(f"line {line}: the vertex {brief(cells[number])} has two names")
    if not names:
        raise MalformedError("no row begins with the number of a vertex")
    return names


def _by_line(source: Source, lines: list[str], graph: Hypergraph) -> dict[Hashable, str]:
    """The first line is for vertex 1, or for vertex 0 if there is one."""
    numbers = [name for name in graph.names if is_integer(name) and name >= 0]
    if len(numbers) < graph.n:
        raise MalformedError("the vertices are not numbers, so they have their names already")
    first = min([1, *numbers])
    needed = max(numbers, default=0) - first + 1
    if len(lines) > needed > 0 and lines[0].lower() in _HEADINGS:
        lines = lines[1:]
    if len(lines) < needed:
        raise MalformedError(f"it has {len(lines)} names, for vertices {first} to {max(numbers)}")
    if len(lines) > needed:
        source.note(
            f"it has {counted(len(lines) - needed, 'line')} more than there are vertex numbers; "
            f"its first name is taken for vertex {first}"
        )
    return {number: lines[number - first] for number in numbers}


def _unquoted(line: str) -> str:
    return line[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")*+"', line) else line


def read_names(file: Input, graph: Hypergraph, options: object = None) -> dict[Hashable, str]:
    """From ``number,name`` rows under any header, or from one name a line, commas and all."""
    with opened(file, for_side_file(options)) as source:
        if source.kind is None:
            lines = [line.strip() for line in source.text.rstrip().split("\n")]
            if not all(_NUMBER_AND_NAME.match(line) for line in lines[1:] or lines if line):
                return _by_line(source, list(map(_unquoted, lines)), graph)
        table = load_table(source)
        if table.width > 1:
            return _by_number(source, table, graph)
        return _by_line(source, table.column(0).texts(), graph)
