"""The lifted network of a problem, and spanning forests of it."""

from .forest import Forest, join, leader_of, outflow, strongest_first
from .lift import Network, lift, plain

__all__ = ["Forest", "Network", "join", "leader_of", "lift", "outflow", "plain", "strongest_first"]
