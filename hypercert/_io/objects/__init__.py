"""Hypergraphs and values from Python objects, those of other libraries included."""

from .containers import (
    as_hypergraph,
    hypergraph_with_values,
    read_object,
    reading_with_values,
    vertex_position,
    vertex_vector,
)
from .libraries import square_matrix

__all__ = [
    "as_hypergraph",
    "hypergraph_with_values",
    "read_object",
    "reading_with_values",
    "square_matrix",
    "vertex_position",
    "vertex_vector",
]
