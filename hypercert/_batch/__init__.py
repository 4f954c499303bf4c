"""Many independent cases at once: here, in local processes, on Dask or on any Executor.

A case is its contents, never a path: the same value is hashed for the journal, from which an
interrupted batch resumes, and sent to the worker. Start at ``running.py``.
"""

from .running import Keep, run_batch
from .worker import AsItIs, Outcome

__all__ = ["AsItIs", "Keep", "Outcome", "run_batch"]
