"""The one path from a file's bytes to a table or a matrix, for every kind of input."""

import math

import numpy as np

from certify import MalformedError
from certify.internal import JsonObject, as_list, require_within

from ..model import Matrix
from ..sources import Source
from ..tables import Table, grid_of, table_of
from .arrays import array_table, stored_array
from .frames import arrow_table
from .json_tables import json_document, json_frame
from .matrix_market import market_matrix
from .text import text_table

GRAPH_KINDS = ("gml", "graphml", "gexf", "pajek")


def load(source: Source, of_edges: bool = False) -> Table | Matrix | np.ndarray:
    """What the file holds, before anything is made of it."""
    kind = source.kind
    if kind in ("npy", "npz", "mat"):
        return source.once(source.options.sheet, lambda: stored_array(source))
    if source.suffix in (".npy", ".npz", ".parquet", ".feather") and kind is None:
        raise MalformedError(f"not a valid {source.suffix} file")
    if kind == "mtx":
        return market_matrix(source)
    if kind == "xlsx":
        from .workbooks import workbook_table  # The rarer adapters load only when needed.

        return workbook_table(source)
    if kind in ("parquet", "feather"):
        return source.once(kind, lambda: arrow_table(source))
    if kind in (*GRAPH_KINDS, "dimacs") and not of_edges:
        raise MalformedError(f"this is a graph in the format {kind}, not a table")
    if kind in GRAPH_KINDS:
        from .graphs import graph_table

        return graph_table(source)
    return text_table(source, of_edges)


def load_table(source: Source) -> Table:
    """The same as a table, in which a matrix has its zeros too."""
    if source.is_json:
        top = json_document(source)
        if table := json_frame(top):
            return table
        if isinstance(top, JsonObject):
            return table_of([("name", list(top)), ("value", list(top.values()))], 1)
        rows = (row if isinstance(row, list) else [row] for row in as_list(top, "top level"))
        return Table(grid_of(enumerate(rows, 1), typed=True), header=[])
    found = load(source)
    if isinstance(found, Matrix):
        require_within("pins", math.prod(found.shape), "the entries of the matrix")
        dense = np.zeros(found.shape, dtype=object)
        dense.flat[found.cells()] = list(found.exact(np.arange(len(found.row))))
        found = dense
    return found if isinstance(found, Table) else array_table(found, 1)
