"""Graph algorithms that know nothing of hypergraphs: forests, reachability, minimum-cost flow."""

from .digraph import Digraph
from .forest import Forest, highest_first, join, leader_of, outflow, strongest_first
from .min_cost import min_cost_flow

__all__ = [
    "Digraph",
    "Forest",
    "highest_first",
    "join",
    "leader_of",
    "min_cost_flow",
    "outflow",
    "strongest_first",
]
