"""Many independent cases at once, with a journal to resume from."""

from .running import Outcome, run_batch

__all__ = ["Outcome", "run_batch"]
