"""Plain graphs, whose edges have two pins: the problem is one linear system."""

from .linear_system import dual_for, is_plain, plain_graph_proposals

__all__ = ["dual_for", "is_plain", "plain_graph_proposals"]
