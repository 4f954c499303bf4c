"""For methods that stay in doubles: a problem's numbers as floats, and the way back to exact ones."""

from .data import Doubles, Tolerances, floats, in_doubles
from .routing import Routing

__all__ = ["Doubles", "Routing", "Tolerances", "floats", "in_doubles"]
