"""Cases on an existing Dask cluster, through its client's Executor."""

import warnings
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from typing import TYPE_CHECKING, cast

from certify import InputError
from certify.internal import brief

from .executors import failure, lost, submit
from .worker import Cases, Outcome, Parcel

if TYPE_CHECKING:
    from distributed import Client

# Beyond a case for each thread, small ones queue up, so no worker waits and a cluster can grow.
_QUEUED_CASES, _QUEUED_BYTES = 1000, 2**25


def on_scheduler(address: str, parcel: Parcel, cases: Cases) -> Iterator[tuple[str, Outcome]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a scheduler needs Dask: install hypercert's `dask` extra, or `distributed` itself"
        ) from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {brief(address)}: {error}") from None
    with client:
        yield from on_client(client, parcel, cases)


def on_client(client: "Client", parcel: Parcel, cases: Cases) -> Iterator[tuple[str, Outcome]]:
    """Outcomes as they arrive. The scheduler itself reruns the cases of a worker that dies."""
    if not client.nthreads():
        warnings.warn("the Dask cluster has no workers yet: waiting for one", stacklevel=2)
    with _sending():
        # A task, not scattered data: the scheduler can remake it when its holders have died.
        stored = client.submit(bytes, parcel.contents, key=f"hypercert-{parcel.token}")
    contents = cast(bytes, stored)  # Dask puts a future's result in its place.
    executor = client.get_executor(pure=False)
    running: dict[Future, tuple[str, bytes]] = {}
    suspects: list[tuple[str, bytes]] = []

    def top_up() -> None:
        held = sum(len(case) for _, case in running.values())
        while (len(running) < _QUEUED_CASES and held < _QUEUED_BYTES) or (
            len(running) <= _threads(client)
        ):
            if (following := next(cases, None)) is None:
                return
            with _sending():
                running[submit(executor, parcel.token, contents, following[1])] = following
            held += len(following[1])

    try:
        top_up()
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                name, case = running.pop(future)
                if failure(future) is None:
                    yield name, future.result()
                else:
                    suspects.append((name, case))
            # Dask blames every case that a dying worker held, so each gets one more run, alone.
            while suspects and not running:
                name, case = suspects.pop()
                wait([future := submit(executor, parcel.token, contents, case)])
                error = failure(future)
                yield name, future.result() if error is None else lost(error)
            if not suspects:
                top_up()
    finally:
        executor.shutdown(wait=False)  # Cancels what is left after an interruption.


def _threads(client: "Client") -> int:
    try:
        return sum(client.nthreads().values())
    except Exception:  # The scheduler is lost. Each case will say so, and none in hand is dropped.
        return 0


@contextmanager
def _sending() -> Iterator[None]:
    """Dask advises against large arguments, and would have the worker open the file."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        yield
