"""Barriers, which prove bounds on x at every vertex. Start at ``rounds.py``, or ``plain.py``."""

from .plain import plain_bars
from .rounds import bars_around

__all__ = ["bars_around", "plain_bars"]
