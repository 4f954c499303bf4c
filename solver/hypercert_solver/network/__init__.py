"""The lifted network of a problem, and the presolve that decides what goes into it."""

from .at_rest import resting_potentials
from .bounds import Bounds
from .estimate import Estimate
from .lifting import Network, lift
from .routes import UnboundedError, order_parts

__all__ = [
    "Bounds",
    "Estimate",
    "Network",
    "UnboundedError",
    "lift",
    "order_parts",
    "resting_potentials",
]
