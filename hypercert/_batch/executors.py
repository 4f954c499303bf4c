"""Cases on the caller's ``concurrent.futures`` executor."""

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from itertools import islice

from .worker import Cases, Outcome, Parcel, forget, work_on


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
