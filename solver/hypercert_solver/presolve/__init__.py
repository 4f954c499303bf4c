"""Reductions: each solves a simpler problem, and turns its offers into offers for the whole.

None is trusted. If its offers run out, the problem is solved as it stands.
"""

from .common_level import without_common_level
from .extreme_weights import without_extreme_weights
from .far_bounds import without_far_bounds
from .idle_parts import without_idle_parts

__all__ = [
    "without_common_level",
    "without_extreme_weights",
    "without_far_bounds",
    "without_idle_parts",
]
