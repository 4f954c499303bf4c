"""From text to rows of cells, and from cells to exact numbers."""

from .delimited import (
    Row,
    blank_lines,
    filled_lines,
    find_delimiter,
    note_totals,
    read_rows,
    source_rows,
    split_rows,
    table_text,
    write_cells,
    write_file,
    write_table,
)
from .grid import Grid, from_rows, scan_integers, split_grid
from .headings import incidence_columns, role
from .numbers import (
    NOT_FINITE,
    NotFiniteError,
    exact_decimal,
    fixed_point,
    float_vector,
    looks_numeric,
    parse_column,
)

__all__ = [
    "NOT_FINITE",
    "Grid",
    "NotFiniteError",
    "Row",
    "blank_lines",
    "exact_decimal",
    "filled_lines",
    "find_delimiter",
    "fixed_point",
    "float_vector",
    "from_rows",
    "incidence_columns",
    "looks_numeric",
    "note_totals",
    "parse_column",
    "read_rows",
    "role",
    "scan_integers",
    "source_rows",
    "split_grid",
    "split_rows",
    "table_text",
    "write_cells",
    "write_file",
    "write_table",
]
