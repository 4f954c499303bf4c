"""Independent cases, run here, in local processes, on a Dask cluster or on any Executor."""

import multiprocessing
import os
import warnings
from collections.abc import Generator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from numbers import Integral
from typing import TYPE_CHECKING, cast

from certify import InputError
from certify.internal import brief

from .dask_cluster import on_client, on_scheduler
from .executors import in_processes, on_executor
from .journal import Journal
from .worker import Outcome, Parcel, Task, attempt

if TYPE_CHECKING:
    from distributed import Client


def run_batch(
    task: Task,
    shared: object,
    cases: Mapping[str, object],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    journal: str | os.PathLike[str] | None = None,
) -> dict[str, Outcome]:
    """``task(shared, case)`` for every case, in the order of ``cases``.

    ``task`` is a module-level function whose value JSON can hold. A case that raises, or kills
    its worker, gets an Outcome with an error, and the others go on. ``shared`` travels once to
    each worker, with the limits in force. ``jobs`` defaults to the number of cores, and 1 means
    this process.

    ``journal`` records each value under a fingerprint of task, shared and case, and a later call
    reuses only those that match. An ``os.PathLike`` counts by its contents, and a str as text:
    pass the files that a task reads as ``Path`` objects. Failed cases are tried again.
    """
    _require_one_place(jobs, scheduler, executor)
    with closing(Journal(journal, task, shared, cases)) as record:
        outcomes = {name: Outcome(value) for name, value in record.finished.items()}
        waiting = {name: case for name, case in cases.items() if name not in outcomes}
        arrivals = _run(task, shared, waiting, jobs, scheduler, executor)
        with closing(arrivals):
            for name, outcome in arrivals:
                outcomes[name] = outcome
                if outcome.error is None:
                    record.add(name, outcome.value)
                for message in outcome.warnings:
                    warnings.warn(message, stacklevel=2)
    return {name: outcomes[name] for name in cases}


def _require_one_place(jobs: object, scheduler: object, executor: object) -> None:
    if sum(choice is not None for choice in (jobs, scheduler, executor)) > 1:
        raise InputError("give only one of jobs, scheduler and executor")
    if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, Integral) or jobs < 1):
        raise InputError(f"jobs: expected a whole number of at least 1, not {brief(jobs)}")
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(f"scheduler: expected an address, not {brief(scheduler)}")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor: expected a concurrent.futures.Executor, not {brief(executor)}")


def _run(
    task: Task,
    shared: object,
    cases: Mapping[str, object],
    jobs: int | None,
    scheduler: str | None,
    executor: Executor | None,
) -> Generator[tuple[str, Outcome], None, None]:
    if not cases:
        return
    if scheduler is None and executor is None and (jobs := _process_count(jobs, len(cases))) == 1:
        for name, case in cases.items():
            yield name, attempt(task, shared, case)
        return

    parcel = Parcel.pack(task, shared)
    if scheduler is not None:
        yield from on_scheduler(scheduler, parcel, cases)
    elif hasattr(executor, "get_executor"):  # A Dask client.
        yield from on_client(cast("Client", executor), parcel, cases)
    elif executor is not None:
        yield from on_executor(executor, parcel, cases)
    else:
        yield from in_processes(jobs or 1, parcel, cases)


def _process_count(jobs: int | None, cases: int) -> int:
    if cases == 1 or multiprocessing.current_process().daemon:  # A daemon may have no children.
        return 1
    if jobs is None:
        from loky import cpu_count  # Unlike os.cpu_count, it knows a container's share.

        jobs = cpu_count()
    return min(int(jobs), cases)
