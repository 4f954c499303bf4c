"""Files as the real libraries write them, under their common options."""

from .edges import OF_EDGES
from .values import OF_LABELS, OF_VALUES

__all__ = ["OF_EDGES", "OF_LABELS", "OF_VALUES"]
