"""The lifted network of a problem."""

from .lifting import Network, lift, plain

__all__ = [
    "Network",
    "lift",
    "plain",
]
