"""How a table stands for a hypergraph. Each layout must earn its reading: see ``choosing.py``."""

from .choosing import table_draft
from .matrix import table_matrix
from .titles import with_edge_headings

__all__ = ["table_draft", "table_matrix", "with_edge_headings"]
