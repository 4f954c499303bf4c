"""From text to rows of cells, and from cells to exact numbers."""

from .delimited import (
    Row,
    blank_lines,
    filled_lines,
    find_delimiter,
    note_totals,
    number_rows,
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
from .numbers import exact_decimal, exact_text, fixed_point, looks_numeric, parse_column

__all__ = [
    "Grid",
    "Row",
    "blank_lines",
    "exact_decimal",
    "exact_text",
    "filled_lines",
    "find_delimiter",
    "fixed_point",
    "from_rows",
    "incidence_columns",
    "looks_numeric",
    "note_totals",
    "number_rows",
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
