"""Files about the vertices of a known hypergraph: values, labels and pairs."""

from .categories import read_categories
from .labels import read_labels
from .vectors import (
    number_rows,
    read_named_columns,
    read_named_values,
    read_numbers,
    read_value_columns,
    read_values,
)
from .vertex_lists import read_names, read_pairs
from .vertex_sets import read_vertex_set

__all__ = [
    "number_rows",
    "read_categories",
    "read_labels",
    "read_named_columns",
    "read_named_values",
    "read_names",
    "read_numbers",
    "read_pairs",
    "read_value_columns",
    "read_values",
    "read_vertex_set",
]
