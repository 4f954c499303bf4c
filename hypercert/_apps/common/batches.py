"""Where the independent solves of one question run."""

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

from certify import Hypergraph
from certify.internal import FilePath

from ..._batch import Outcome, run_batch

# Below this many pins over all cases, starting processes takes longer than solving.
_WORTH_PROCESSES = 300_000
_PINS_A_SOLVE = 500  # What the smallest solve costs, in the same unit.


@dataclass(frozen=True)
class Batch:
    """The caller's choice of processes, cluster or executor, and of a journal."""

    jobs: int | None = None
    scheduler: str | None = None
    executor: Executor | None = None
    resume: FilePath | None = None

    def run(
        self, task: Any, graph: Hypergraph, settings: object, cases: dict[str, Any]
    ) -> dict[str, Outcome]:
        """``task((graph, settings), case)`` for each case. A small batch stays in this process."""
        small = len(cases) * (len(graph.pins) + _PINS_A_SOLVE) < _WORTH_PROCESSES
        left_to_us = self.jobs is None and self.scheduler is None and self.executor is None
        return run_batch(
            task,
            (graph, settings),
            cases,
            jobs=1 if small and left_to_us else self.jobs,
            scheduler=self.scheduler,
            executor=self.executor,
            journal=self.resume,
        )
