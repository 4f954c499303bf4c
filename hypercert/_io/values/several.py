"""A table with several columns of values, each of which poses one problem."""

from dataclasses import replace

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..containers import json_document, load_table
from ..sources import Source
from ..tables import MARKERS, WORD, Grid, Table, looks_numeric, table_of
from .keyed import heads_values, is_vertex, only_counts_rows, with_headings


def _table(source: Source, graph: Hypergraph) -> Table:
    top = json_document(source) if source.is_json else None
    if isinstance(top, dict) and top and all(isinstance(cells, list) for cells in top.values()):
        if len(set(map(len, top.values()))) > 1:
            raise MalformedError("its lists have different lengths")
        if not all(is_vertex(graph, key) for key in top):
            return table_of(list(top.items()), 1)
        columns = zip(*top.values(), strict=True)
        return table_of([("name", list(top)), *enumerate(columns, 1)], 1)
    whole = load_table(source)

    def is_heading(r: int) -> bool:  # Its other cells may be numbers, such as years.
        first = whole.body.row(r)[0]
        is_data = looks_numeric(first) or is_vertex(graph, first) or first in ("", *MARKERS)
        if r and whole.body.sizes[r - 1] == whole.body.width > 1:  # The header is above.
            return False
        return heads_values(whole, r, graph) or not is_data

    table = with_headings(source, whole, is_heading)
    if titles := len(whole.body) - len(table.body):
        headed = whole.under(titles)
        return headed if headed.is_headed and not headed.has_sentence else table
    return replace(table, header=table.headings)


def _name_column(source: Source, table: Table, graph: Hypergraph) -> int | None:
    """That which a heading gives; or else the first, unless it is plainly one of values."""
    if stated := source.options.stated(["name"]):
        return table.find_all(stated, source.note)[0][1]
    if headed := table.having("name", "vertex"):
        return headed[0]
    index = table.index_columns()
    first = table.column(len(index))
    if table.width > len(index) + 1 and source.kind not in ("npy", "npz", "mat", "mtx"):
        known = sum(is_vertex(graph, text) for text in set(first.texts()))
        words = WORD in first.kinds and not set(first.texts()) & set(MARKERS)
        if words or table.roles[len(index)] == "noun" or (not index and 2 * known > len(first)):
            return len(index)
    return index[-1] if index and not only_counts_rows(source, table, index[-1], graph) else None


def table_columns(source: Source, graph: Hypergraph) -> tuple[dict[str, Grid], Grid | None]:
    """Each column of values by its heading, or its number from 1; and the column of names."""
    table = _table(source, graph)
    if not len(table.body):
        raise MalformedError("it holds no values")
    table.require_fit()
    name = _name_column(source, table, graph)
    chosen = [c for _, c in table.find_all(source.options.stated(["value"]), source.note)]
    others = np.setdiff1d(
        np.arange(table.width), [*table.index_columns(), -1 if name is None else name]
    )
    columns: dict[str, Grid] = {}
    for number, c in enumerate(chosen or others.tolist(), 1):
        if (heading := table.heading(c) or str(number)) in columns:
            raise MalformedError(f"two columns are called {brief(heading)}")
        columns[heading] = table.column(c)
    if not columns:
        raise MalformedError("it has names alone: the values are missing")
    return columns, None if name is None else table.column(name)
