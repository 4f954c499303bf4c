"""The interior-point method: the start, a step, more digits, and when to stop."""

from .first_guess import FirstGuess
from .stopping import Aim, points

__all__ = ["Aim", "FirstGuess", "points"]
