"""A file of pairs."""

import warnings

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..._io import Row, lookup, read_rows, role
from ..._read_options import ReadOptions
from ..common import columns_under


def read_pairs(path: str, graph: Hypergraph, options: ReadOptions) -> list[Row]:
    """The line and the two cells of each pair. A cell need not name a vertex."""
    rows = read_rows(path, options)
    first = rows[0][1] if rows else []
    if all(lookup(graph, cell) is None for cell in first):
        ends = [c for c, cell in enumerate(first) if role(cell) in ("end", "vertex")]
        numbered = any(cell[-1:].isdigit() for cell in first)  # v7,v8 may be mistyped names.
        if len(ends) == 2 and (len(first) > 2 or not numbered):
            rows = columns_under(rows, ends)
        elif len(first) == 2 and all(cell[:1].isalpha() for cell in first):
            line, _ = rows.pop(0)
            message = f"{path}: line {line} names no vertex, and is taken for a header"
            warnings.warn(message, stacklevel=1)
    for line, cells in rows:
        if len(cells) != 2:
            raise MalformedError(f"{path}: line {line}: expected two vertices, not {brief(cells)}")
    if not rows:
        raise MalformedError(f"{path}: it holds no pairs")
    return rows
