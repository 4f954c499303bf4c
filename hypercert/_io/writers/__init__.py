"""Writing problems, hypergraphs and potentials, with no silent loss."""

from .hypergraphs import (
    output_format,
    require_digits,
    write_hypergraph,
    write_problem,
    write_reading,
)
from .potentials import write_potentials, write_values

__all__ = [
    "output_format",
    "require_digits",
    "write_hypergraph",
    "write_potentials",
    "write_problem",
    "write_reading",
    "write_values",
]
