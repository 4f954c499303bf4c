"""Plain graphs, whose edges have two pins: the problem is one linear system."""

from .linear_system import exact_eta, is_plain, plain_graph_proposals, within_tolerance
from .system import Shelf, System

__all__ = [
    "Shelf",
    "System",
    "exact_eta",
    "is_plain",
    "plain_graph_proposals",
    "within_tolerance",
]
