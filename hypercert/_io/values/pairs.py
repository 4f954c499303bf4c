"""A file of pairs of vertices."""

from collections.abc import Sequence

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..._read_options import for_side_file
from ..containers import load_table
from ..sources import Input, opened
from ..tables import Grid, Row, stem, two_ends
from .keyed import is_vertex, note_header, with_headings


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
    with opened(file, for_side_file(options)) as source:
        whole = load_table(source)
        table = with_headings(source, whole, lambda r: _heads_pairs(whole.body, r, graph))
        body, header = table.body, table.headings
        if len(header) == 2 and whole.header is None and any(map(stem, header)):
            note_header(source, whole.body, len(whole.body) - len(body) - 1)  # v7,v8 may be a slip.
        if not len(body):
            raise MalformedError("it holds no pairs")
        ends: Sequence[int] = two_ends(header) or table.having("end", "vertex")
        if len(ends) != 2:
            ends = [c for c in range(table.width) if c not in table.index_columns()]
        width = len(header) if header and len(ends) == 2 else 2
        for r in np.flatnonzero((body.sizes > width) | (body.sizes < 2)):
            raise MalformedError(
                f"{body.place(r)}: expected two vertices, not {brief(body.row(r))}"
            )
        return body.columns(*ends).text_rows()
