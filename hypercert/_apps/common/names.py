"""A file that gives each numbered vertex a name to be shown by."""

import re
import warnings
from collections.abc import Hashable

from certify import Hypergraph, MalformedError
from certify.internal import FilePath, brief

from ..._io import lookup, opened, source_rows
from ..._read_options import ReadOptions

_NUMBER_AND_NAME = re.compile(r'\s*"?[0-9]+"?[,;\t ].*\S')


def read_names(path: FilePath, graph: Hypergraph, options: ReadOptions) -> dict[Hashable, str]:
    """From ``number,name`` rows under any header, or from one name a line."""
    with opened(path, options) as source:
        lines = source.text.rstrip().split("\n")
        if not all(_NUMBER_AND_NAME.match(line) for line in lines[1:] or lines if line.strip()):
            return _by_line(path, graph, [line.strip() for line in lines])
        rows, delimiter = source_rows(source)
        names: dict[Hashable, str] = {}
        for line, (number, *rest) in rows:
            name = " ".join(rest if delimiter == " " else rest[:1])
            v = lookup(graph, number)
            if v is not None and names.setdefault(graph.names[v], name) != name:
                raise MalformedError(f"line {line}: the vertex {brief(number)} has two names")
        if not names:
            raise MalformedError("no row begins with the number of a vertex")
        return names


def _by_line(path: FilePath, graph: Hypergraph, lines: list[str]) -> dict[Hashable, str]:
    """The first line is for vertex 1, or for vertex 0 if there is one."""
    numbers = [name for name in graph.names if isinstance(name, int) and name >= 0]
    if len(numbers) < graph.n:
        raise MalformedError("the vertices are not numbers, so they have their names already")
    first = min([1, *numbers])
    needed = max(numbers, default=0) - first + 1
    if len(lines) == needed + 1 and lines[0].lower() in ("name", "names", "label", "title"):
        lines = lines[1:]
    if len(lines) < needed:
        raise MalformedError(f"it has {len(lines)} names, for vertices {first} to {max(numbers)}")
    if len(lines) > needed:
        message = f"{path}: it has {len(lines) - needed} lines more than there are vertex numbers"
        warnings.warn(f"{message}; line 1 is taken for vertex {first}", stacklevel=1)
    return {number: lines[number - first] for number in numbers}
