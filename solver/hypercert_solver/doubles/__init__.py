"""For methods that stay in doubles: a problem as floats, and the way back to exact numbers."""

from .data import Doubles, Tolerances, floats, in_doubles
from .routing import Routing

__all__ = ["Doubles", "Routing", "Tolerances", "floats", "in_doubles"]
