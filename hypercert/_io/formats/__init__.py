"""A reader for each format of hypergraph, and the choice among them."""

from .detect import detect_format
from .edge_list import read_edge_list
from .hif import hif_text, read_hif
from .hmetis import hmetis_text, read_hmetis, read_patoh
from .incidence import directed_error, edge_weights, read_incidence
from .matrix_market import read_matrix_market, read_square_matrix
from .nverts import read_nverts

__all__ = [
    "detect_format",
    "directed_error",
    "edge_weights",
    "hif_text",
    "hmetis_text",
    "read_edge_list",
    "read_hif",
    "read_hmetis",
    "read_incidence",
    "read_matrix_market",
    "read_nverts",
    "read_patoh",
    "read_square_matrix",
]
