"""Writing problems, hypergraphs and potentials, with no silent loss."""

from .cells import write_cells, write_table
from .hypergraphs import (
    output_format,
    require_digits,
    write_hypergraph,
    write_problem,
    write_reading,
)
from .potentials import require_values_name, write_potential_columns, write_potentials, write_values

__all__ = [
    "output_format",
    "require_digits",
    "require_values_name",
    "write_cells",
    "write_hypergraph",
    "write_potential_columns",
    "write_potentials",
    "write_problem",
    "write_reading",
    "write_table",
    "write_values",
]
