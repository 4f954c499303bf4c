"""How a table stands for a hypergraph. Start at ``settling.py``."""

from .settling import square_table, table_draft

__all__ = ["square_table", "table_draft"]
