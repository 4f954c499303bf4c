"""How a table stands for a hypergraph. Start at ``settling.py``."""

from .margins import with_header
from .matrix import table_matrix
from .odd_rows import without_footer
from .settling import table_draft

__all__ = ["table_draft", "table_matrix", "with_header", "without_footer"]
