"""Hypergraphs and values from Python objects, those of other libraries included."""

from .containers import as_hypergraph, hypergraph_with_values, vertex_position, vertex_vector

__all__ = ["as_hypergraph", "hypergraph_with_values", "vertex_position", "vertex_vector"]
