"""Tables of cells: delimiters, headings, missing cells and exact numbers."""

from .cells import DECIMAL, EMPTY, INTEGER, NUMBER, WHOLE, WORD, Listed, Nested, in_order
from .counts import Header, ShortFileError, find_header
from .delimited import Row, blank_lines, edge_delimiter, find_delimiter, first_lines, table_text
from .grid import Grid, as_numbers, grid_of
from .headings import (
    HEADER_WITHIN,
    counts_up,
    is_plural,
    numbered_columns,
    pin_table_columns,
    role,
    stem,
    two_ends,
)
from .missing import ERRORS, MARKERS, pads, without_missing_classes, without_missing_pins
from .mixed import with_one_delimiter
from .numbers import exact_decimal, exact_text, fixed_point, looks_numeric, parse_column
from .splitting import split_grid
from .table import KEEPS_IT, Table, note_skipped, table_of

__all__ = [
    "DECIMAL",
    "EMPTY",
    "ERRORS",
    "HEADER_WITHIN",
    "INTEGER",
    "KEEPS_IT",
    "MARKERS",
    "NUMBER",
    "WHOLE",
    "WORD",
    "Grid",
    "Header",
    "Listed",
    "Nested",
    "Row",
    "ShortFileError",
    "Table",
    "as_numbers",
    "blank_lines",
    "counts_up",
    "edge_delimiter",
    "exact_decimal",
    "exact_text",
    "find_delimiter",
    "find_header",
    "first_lines",
    "fixed_point",
    "grid_of",
    "in_order",
    "is_plural",
    "looks_numeric",
    "note_skipped",
    "numbered_columns",
    "pads",
    "parse_column",
    "pin_table_columns",
    "role",
    "split_grid",
    "stem",
    "table_of",
    "table_text",
    "two_ends",
    "with_one_delimiter",
    "without_missing_classes",
    "without_missing_pins",
]
