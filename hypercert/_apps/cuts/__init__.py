"""Sets that are proved best, each by a problem with the linear cost and a gap of 0."""

from .least_cut import Cut, CutQuestion, cut_of, min_cut
from .ratio_cut import Epsilon, Improved, ImproveQuestion, improve
from .sweeps import Swept, asked_epsilon, improved_sweep, improved_words

__all__ = [
    "Cut",
    "CutQuestion",
    "Epsilon",
    "ImproveQuestion",
    "Improved",
    "Swept",
    "asked_epsilon",
    "cut_of",
    "improve",
    "improved_sweep",
    "improved_words",
    "min_cut",
]
