"""Hypothesis strategies for the small inputs that break solvers.

They favour ties, nested and parallel edges, one-pin edges, dangling parts, several components,
vertices in no edge, and extreme scales and spreads. Vertices are named 0, 1, 2 and so on.
"""

from ._hypergraphs import hypergraphs
from ._problems import problems

__all__ = ["hypergraphs", "problems"]
