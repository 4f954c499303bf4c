"""Many independent cases at once: here, in local processes, on Dask or on any Executor.

A journal lets an interrupted batch resume. Start at ``running.py``.
"""

from .running import run_batch
from .worker import Outcome

__all__ = ["Outcome", "run_batch"]
