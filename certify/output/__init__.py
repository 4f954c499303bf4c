"""What is written and printed. No verdict depends on it.

It is in ``certify`` because ``save``, ``dumps`` and ``python -m certify`` are.
"""

from .atomic import open_atomically, write_atomically
from .report import (
    EXIT_CODES,
    describe,
    failure,
    interval,
    summary,
    violation_lines,
    violation_object,
)
from .writing import dumps, save

__all__ = [
    "EXIT_CODES",
    "describe",
    "dumps",
    "failure",
    "interval",
    "open_atomically",
    "save",
    "summary",
    "violation_lines",
    "violation_object",
    "write_atomically",
]
