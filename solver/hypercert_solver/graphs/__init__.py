"""Graph algorithms that know nothing of hypergraphs: forests, reachability, and flows."""

from .digraph import Digraph
from .forest import (
    Forest,
    add_outflow,
    highest_first,
    leader_of,
    outflow,
    spanning,
    strongest_first,
)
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
    "add_outflow",
    "highest_first",
    "leader_of",
    "min_cost_flow",
    "outflow",
    "spanning",
    "strongest_first",
]
