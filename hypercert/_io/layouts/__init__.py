"""How a table stands for a hypergraph. Start at ``settling.py``."""

from .likeness import ROW_IN_A_TABLE, row_chance
from .settling import square_table, table_draft

__all__ = ["ROW_IN_A_TABLE", "row_chance", "square_table", "table_draft"]
