"""Many independent cases at once: here, in local processes, on Dask or on any Executor.

A case is its contents, never a path: the same value is hashed for the journal, from which an
interrupted batch resumes, and sent to the worker. Start at ``running.py``.
"""

from .running import run_batch
from .worker import Outcome

__all__ = ["Outcome", "run_batch"]
