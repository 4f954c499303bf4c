"""The interior-point method: the start, a step, more digits, and when to stop."""

from .refinement import Point
from .stopping import Aim, points

__all__ = ["Aim", "Point", "points"]
