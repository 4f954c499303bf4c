"""The fuzzer: hunting for a small problem that another solver, the target, gets wrong.

``runs`` is the whole of a run. ``campaign`` judges each reply, ``shrinking`` simplifies a failure,
and ``targets`` calls the solver, in the process of ``worker`` if it is a Python function.
"""

from .campaign import Campaign
from .runs import replay, search_for_failure
from .summary import describe_run
from .targets import Command, Function, quoted

__all__ = [
    "Campaign",
    "Command",
    "Function",
    "describe_run",
    "quoted",
    "replay",
    "search_for_failure",
]
