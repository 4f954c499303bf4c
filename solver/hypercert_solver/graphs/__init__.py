"""Graph algorithms that know nothing of hypergraphs: spanning forests and minimum-cost flow."""

from .forest import Forest, join, leader_of, outflow, strongest_first
from .min_cost import Digraph, min_cost_flow

__all__ = ["Digraph", "Forest", "join", "leader_of", "min_cost_flow", "outflow", "strongest_first"]
