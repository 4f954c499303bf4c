"""From each kind of file to a table or a matrix: text, workbooks, Arrow, arrays and graphs."""

from .arrays import array_table
from .frames import frame_table
from .json_tables import json_document, json_edges
from .loading import GRAPH_KINDS, load, load_table
from .sparse import sparse_draft

__all__ = [
    "GRAPH_KINDS",
    "array_table",
    "frame_table",
    "json_document",
    "json_edges",
    "load",
    "load_table",
    "sparse_draft",
]
