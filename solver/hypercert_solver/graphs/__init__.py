"""Graph algorithms that know nothing of hypergraphs: forests, reachability, and flows."""

from .digraph import Digraph
from .forest import Forest, highest_first, join, leader_of, outflow, strongest_first
from .max_flow import Flow, Parts
from .min_cost import min_cost_flow
from .push_relabel import BACKWARD, EITHER, FORWARD

__all__ = [
    "BACKWARD",
    "EITHER",
    "FORWARD",
    "Digraph",
    "Flow",
    "Forest",
    "Parts",
    "highest_first",
    "join",
    "leader_of",
    "min_cost_flow",
    "outflow",
    "strongest_first",
]
