"""Independent cases, run here, in local processes, on a Dask cluster or on any Executor."""

import pickle
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import replace
from itertools import chain, islice
from numbers import Integral
from typing import TYPE_CHECKING, Any, TypeVar, cast

from certify import InputError
from certify.internal import FilePath, brief

from .dask_cluster import on_client, on_scheduler
from .executors import on_executor
from .journal import Journal
from .worker import Outcome, Parcel, Task, attempt, failed

if TYPE_CHECKING:
    from distributed import Client

_Case = TypeVar("_Case")
Keep = Callable[[str, Any], object]
_Watch = Callable[[int], AbstractContextManager[Callable[..., None]]]


def run_batch(
    task: Task,
    shared: object,
    cases: Mapping[str, _Case],
    *,
    load: Callable[[_Case], object] = lambda case: case,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    journal: FilePath | None = None,
    sequel: bool = False,
    watch: _Watch = lambda _: nullcontext(lambda resumed: None),
    keep: Keep | None = None,
) -> dict[str, Outcome]:
    """``task(shared, load(case))`` for every case, in the order of ``cases``.

    A case that raises, or kills its worker, gets an Outcome with an error, and the others go on.

    Args:
        task: a module-level function whose value JSON can hold. It must open no file, and depend
            on nothing but its arguments and the limits in force.
        shared: travels once to each worker.
        load: reads a case's files. It runs in this process, once, when a worker is ready for the
            case, so that only a few are in memory at a time.
        jobs: local processes; by default one a core, and 1 means this process.
        journal: records each value under a fingerprint of all that it depends on. A later call
            reuses those that match. Failed cases are tried again.
        sequel: the journal is expected to hold another batch, so that is worth no warning.
        watch: given the count of cases, yields a function to call with ``resumed=`` after each.
        keep: given each name and value as it arrives, fresh or resumed, returns what to hold of it.
    """
    _require_one_place(jobs, scheduler, executor)
    outcomes: dict[str, Outcome] = {}

    def hold(name: str, outcome: Outcome) -> None:
        if keep is not None and outcome.error is None:
            outcome = replace(outcome, value=keep(name, outcome.value))
        outcomes[name] = outcome

    with closing(Journal(journal, task, shared)) as record, watch(len(cases)) as advance:

        def waiting() -> Iterator[tuple[str, object]]:
            for name, case in cases.items():
                try:
                    contents = load(case)
                except (InputError, MemoryError) as error:
                    outcomes[name] = failed(error)
                    advance(resumed=False)
                    continue
                if (known := record.look_up(name, contents)) is None:
                    yield name, contents
                else:
                    hold(name, known)
                    advance(resumed=True)

        with closing(_run(task, shared, waiting(), jobs, scheduler, executor)) as arrivals:
            for name, outcome in arrivals:
                if outcome.error is None:
                    record.add(name, outcome.value)
                hold(name, outcome)
                for message in outcome.warnings:
                    warnings.warn(message, stacklevel=2)
                advance(resumed=False)
    if record.outdated and not sequel:
        message = "holds results only for other input, options or versions: none is reused"
        warnings.warn(f"{journal} {message}", stacklevel=2)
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
    cases: Iterator[tuple[str, object]],
    jobs: int | None,
    scheduler: str | None,
    executor: Executor | None,
) -> Generator[tuple[str, Outcome], None, None]:
    first = list(islice(cases, 2))
    if not first:
        return
    local = scheduler is None and executor is None
    processes = _process_count(jobs) if local and len(first) > 1 else 1
    cases = chain(iter(first), cases)
    del first  # Or these two would stay in memory to the end.
    if local and processes == 1:
        for name, case in cases:
            yield name, attempt(task, shared, case)
        return

    parcel = Parcel.pack(task, shared)
    pickled = ((name, pickle.dumps(case)) for name, case in cases)
    if scheduler is not None:
        yield from on_scheduler(scheduler, parcel, pickled)
    elif hasattr(executor, "get_executor"):
        yield from on_client(cast("Client", executor), parcel, pickled)
    elif executor is not None:
        yield from on_executor(executor, parcel, pickled)
    else:
        from .processes import in_processes

        yield from in_processes(processes, parcel, pickled)


def _process_count(jobs: int | None) -> int:
    import multiprocessing  # Slow to load, and `check` has no use for it.

    if multiprocessing.current_process().daemon:  # A daemon may have no children.
        return 1
    if jobs is None:
        from loky import cpu_count  # Unlike os.cpu_count, it knows a container's share.

        return cpu_count()
    return int(jobs)
