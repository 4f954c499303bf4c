"""What every reader builds: vertex names, and a draft that is tidied into a hypergraph."""

from .draft import Draft, UnorderedHypergraph, by_edge, counted, scattered, starts_of, taken, tidy
from .given import ByName, Edges, EdgeWeights, Foreign, VertexValues
from .names import (
    as_cell,
    find_vertex,
    is_integer,
    lookup,
    name_texts,
    number_as_they_come,
    number_cells,
    number_integers,
    number_names,
    unknown_vertex,
)

__all__ = [
    "ByName",
    "Draft",
    "EdgeWeights",
    "Edges",
    "Foreign",
    "UnorderedHypergraph",
    "VertexValues",
    "as_cell",
    "by_edge",
    "counted",
    "find_vertex",
    "is_integer",
    "lookup",
    "name_texts",
    "number_as_they_come",
    "number_cells",
    "number_integers",
    "number_names",
    "scattered",
    "starts_of",
    "taken",
    "tidy",
    "unknown_vertex",
]
