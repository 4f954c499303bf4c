"""Cases on an existing Dask cluster, through its client's Executor."""

import warnings
from collections.abc import Iterator, Mapping
from concurrent.futures import as_completed, wait
from typing import TYPE_CHECKING, cast

from certify import InputError
from certify.internal import brief

from .executors import failure, lost, submit
from .worker import Outcome, Parcel

if TYPE_CHECKING:
    from distributed import Client


def on_scheduler(
    address: str, parcel: Parcel, cases: Mapping[str, object]
) -> Iterator[tuple[str, Outcome]]:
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


def on_client(
    client: "Client", parcel: Parcel, cases: Mapping[str, object]
) -> Iterator[tuple[str, Outcome]]:
    """Outcomes as they arrive. The scheduler itself reruns the cases of a worker that dies."""
    if not client.nthreads():
        warnings.warn("the Dask cluster has no workers yet: waiting for one", stacklevel=2)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        # A task, not scattered data: the scheduler can remake it when its holders have died.
        stored = client.submit(bytes, parcel.contents, key=f"hypercert-{parcel.token}")
    contents = cast(bytes, stored)  # Dask puts a future's result in its place.
    executor = client.get_executor(pure=False)
    names = {submit(executor, parcel.token, contents, case): name for name, case in cases.items()}
    try:
        suspects = []
        for future in as_completed(names):
            if failure(future) is None:
                yield names[future], future.result()
            else:
                suspects.append(names[future])
        # Dask blames every case that a dying worker held, so each gets one more run, alone.
        for name in suspects:
            wait([future := submit(executor, parcel.token, contents, cases[name])])
            error = failure(future)
            yield name, future.result() if error is None else lost(error)
    finally:
        executor.shutdown(wait=False)  # Cancels what is left after an interruption.
