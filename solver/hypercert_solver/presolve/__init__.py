"""Smaller problems that have the same answer, to within the tolerance."""

from .narrowing import OneBand, one_band

__all__ = ["OneBand", "one_band"]
