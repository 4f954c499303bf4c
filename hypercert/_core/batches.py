"""Many independent solves: where they run, and what each leaves for the next."""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import Any

from certify.internal import FilePath

from .._batch import Keep, Outcome, run_batch
from .._show import counting

Task = Callable[[Any, Any], object]

# Below this many pins over all cases, starting processes takes longer than solving.
_WORTH_PROCESSES = 300_000
_PINS_A_SOLVE = 500  # What the smallest solve costs, in the same unit.

# Within a case, where the solver may leave what the next case can use, such as a factor.
shelf: ContextVar[dict[str, Any] | None] = ContextVar("shelf", default=None)


@dataclass(frozen=True)
class Batch:
    """The caller's choice of processes, cluster or executor, and of a journal."""

    jobs: int | None = None
    scheduler: str | None = None
    executor: Executor | None = None
    resume: FilePath | None = None
    sequel: bool = False  # The journal is expected to hold the cases of an earlier stage.

    def run(
        self,
        task: Task,
        shared: object,
        cases: Mapping[str, object],
        unit: str,
        pins: int,
        keep: Keep | None = None,
    ) -> dict[str, Outcome]:
        """``task(shared, case)`` for each case, which solves on about so many ``pins``.

        Left to us, a small batch stays in this process. ``keep`` is as for ``run_batch``.
        """
        small = len(cases) * (pins + _PINS_A_SOLVE) < _WORTH_PROCESSES
        left_to_us = self.jobs is None and self.scheduler is None and self.executor is None
        return run_batch(
            _with_a_shelf,
            (task, shared, _Shelves()),
            cases,
            jobs=1 if small and left_to_us else self.jobs,
            scheduler=self.scheduler,
            executor=self.executor,
            journal=self.resume,
            sequel=self.sequel,
            watch=partial(counting, unit),
            keep=keep,
        )


class _Shelves(threading.local):
    """One for each thread. It travels empty, so no journal's fingerprint depends on it."""

    def __init__(self) -> None:
        self.own: dict[str, Any] = {}

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return _Shelves, ()


def _with_a_shelf(parts: tuple[Task, object, _Shelves], case: object) -> object:
    task, shared, shelves = parts
    token = shelf.set(shelves.own)
    try:
        return task(shared, case)
    finally:
        shelf.reset(token)
