"""Cases on ``concurrent.futures`` executors: our own processes, or the caller's."""

import os
from collections.abc import Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from itertools import islice

from .worker import Cases, Outcome, Parcel, forget, leave_interrupts_to_the_parent, work_on

_THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_IDLE_SECONDS = 30  # So that the workers of a killed parent leave by themselves.


def submit(executor: Executor, token: str, contents: bytes | None, case: bytes) -> Future:
    """A future for the case, even if the executor refuses it."""
    try:
        return executor.submit(work_on, token, contents, case)
    except Exception as error:
        refused: Future = Future()
        refused.set_exception(error)
        return refused


def failure(future: Future) -> BaseException | None:
    """What kept a finished future from running its case, if anything."""
    return CancelledError() if future.cancelled() else future.exception()


def lost(error: BaseException) -> Outcome:
    first_line = str(error).strip().partition("\n")[0]
    return Outcome(error=f"its worker failed: {type(error).__name__}: {first_line}")


def in_processes(count: int, parcel: Parcel, cases: Cases) -> Iterator[tuple[str, Outcome]]:
    """Outcomes from local processes, as they arrive. A case that kills two of them fails.

    Each process is a pool by itself, since a pool gives up all its cases when one worker dies.
    loky starts them without importing ``__main__``, so the caller's script needs no guard.
    """
    from loky import ProcessPoolExecutor

    def new_pool() -> ProcessPoolExecutor:
        threads = {name: os.environ.get(name, "1") for name in _THREAD_SETTINGS}
        return ProcessPoolExecutor(
            1, timeout=_IDLE_SECONDS, initializer=leave_interrupts_to_the_parent, env=threads
        )

    def start(slot: int, name: str, case: bytes, contents: bytes | None) -> None:
        running[submit(pools[slot], parcel.token, contents, case)] = slot, name, case

    pools: list[ProcessPoolExecutor] = []
    running: dict[Future, tuple[int, str, bytes]] = {}
    tried_twice = set()
    try:
        for name, case in islice(cases, count):
            pools.append(new_pool())
            start(len(pools) - 1, name, case, parcel.contents)
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                slot, name, case = running.pop(future)
                error = failure(future)
                outcome = future.result() if error is None else lost(error)
                if isinstance(error, BrokenExecutor):
                    pools[slot].shutdown(kill_workers=True)
                    pools[slot] = new_pool()
                    if name not in tried_twice:
                        tried_twice.add(name)
                        outcome = None
                if outcome is None:
                    start(slot, name, case, parcel.contents)
                    continue
                yield name, outcome
                for name, case in islice(cases, 1):
                    start(slot, name, case, None)
    finally:
        for pool in pools:
            pool.shutdown(kill_workers=True)


def on_executor(executor: Executor, parcel: Parcel, cases: Cases) -> Iterator[tuple[str, Outcome]]:
    """Outcomes from the caller's executor. The parcel goes only to a worker that asks for it."""
    # With every case submitted at once, all would ask before any worker had the parcel.
    window = getattr(executor, "_max_workers", None) or 64
    running: dict[Future, tuple[str, bytes]] = {}
    try:
        while True:
            for name, case in islice(cases, window - len(running)):
                running[submit(executor, parcel.token, None, case)] = name, case
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                name, case = running.pop(future)
                if (error := failure(future)) is not None:
                    yield name, lost(error)
                elif future.result() is None:
                    running[submit(executor, parcel.token, parcel.contents, case)] = name, case
                else:
                    yield name, future.result()
    finally:
        for future in running:
            future.cancel()
        forget(parcel.token)  # The workers may have been threads of this process.
