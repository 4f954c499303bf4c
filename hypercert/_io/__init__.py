"""Readers and writers of the files that users have (docs/formats.md). Start at ``reading.py``."""

from .headings import role
from .names import as_cell, find_vertex, lookup, name_texts, number_integers, unknown_vertex
from .numbers import exact_decimal, looks_numeric, parse_column
from .nverts import other_half
from .objects import as_hypergraph, hypergraph_with_values, vertex_position, vertex_vector
from .options import CHOICES, OPTION_NAMES, flag, for_side_file
from .reading import Reading, read_file, read_hypergraph, read_options
from .source import Source, label, opened
from .tables import Row, read_rows, source_rows, write_cells, write_table
from .tidy import counted, scattered
from .values import (
    NotFiniteError,
    WrongLengthError,
    exact_values,
    read_numbers,
    read_values,
    write_potentials,
    write_values,
)
from .writing import output_format, write_hypergraph, write_problem

__all__ = [
    "CHOICES",
    "OPTION_NAMES",
    "NotFiniteError",
    "Reading",
    "Row",
    "Source",
    "WrongLengthError",
    "as_cell",
    "as_hypergraph",
    "counted",
    "exact_decimal",
    "exact_values",
    "find_vertex",
    "flag",
    "for_side_file",
    "hypergraph_with_values",
    "label",
    "looks_numeric",
    "lookup",
    "name_texts",
    "number_integers",
    "opened",
    "other_half",
    "output_format",
    "parse_column",
    "read_file",
    "read_hypergraph",
    "read_numbers",
    "read_options",
    "read_rows",
    "read_values",
    "role",
    "scattered",
    "source_rows",
    "unknown_vertex",
    "vertex_position",
    "vertex_vector",
    "write_cells",
    "write_hypergraph",
    "write_potentials",
    "write_problem",
    "write_table",
    "write_values",
]
