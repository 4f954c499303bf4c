"""What runs inside a worker: one case, with any error turned into data."""

import json
import os
import pickle
import threading
import traceback
import uuid
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from certify import InputError, current_limits, limits

from .._show import what_to_install
from .versions import code_digest

Task = Callable[..., object]  # of what all cases share, and of one case
# Each is read only when it is asked for. Pickled, or Dask would search it for tasks of its own.
Cases = Iterator[tuple[str, bytes]]

_OTHER_CODE = "its worker has another version of hypercert: install the same one, and restart both"
_KEPT = 4  # Workers of a cluster outlive a batch, and may serve several at once.
_unpacked: dict[str, tuple[Task, object, dict[str, int]]] = {}
_unpacking = threading.Lock()


@dataclass(frozen=True)
class Outcome:
    """A case's value, or why it has none. ``bad_input`` tells its fault from ours."""

    value: Any = None
    error: str | None = None
    bad_input: bool = False
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class AsItIs:
    """What a task returns for a value that JSON cannot hold. Its batch must have no journal."""

    value: object


@dataclass(frozen=True)
class Parcel:
    """What all cases share, pickled once. Its token names the batch and the caller's code."""

    token: str
    contents: bytes

    @staticmethod
    def pack(task: Task, shared: object) -> "Parcel":
        import cloudpickle

        token = f"{code_digest()}-{uuid.uuid4().hex}"
        return Parcel(token, cloudpickle.dumps((task, shared, current_limits())))


def attempt(task: Task, shared: object, case: object) -> Outcome:
    try:
        value = task(shared, case)
        # Through JSON, so that a fresh value and one from the journal cannot differ.
        return Outcome(value.value if isinstance(value, AsItIs) else json.loads(json.dumps(value)))
    except Exception as error:
        return failed(error)


def failed(error: Exception) -> Outcome:
    if isinstance(error, InputError):
        return Outcome(error=str(error), bad_input=True)
    if isinstance(error, ModuleNotFoundError):
        return Outcome(error=what_to_install(error.name), bad_input=True)
    if isinstance(error, MemoryError):
        return Outcome(error="out of memory: the case is too large", bad_input=True)
    if os.environ.get("HYPERCERT_DEBUG"):
        traceback.print_exception(error)
    return Outcome(error=f"a fault in hypercert: {error!r}")


def work_on(token: str, contents: bytes | None, pickled_case: bytes) -> Outcome | None:
    """The case's outcome, or None if this worker has yet to be sent the parcel's contents."""
    if not token.startswith(code_digest()):  # Its answer would be recorded as this code's.
        return Outcome(error=_OTHER_CODE, bad_input=True)
    with _unpacking:
        if token not in _unpacked:
            if contents is None:
                return None
            _unpacked[token] = pickle.loads(contents)
            if len(_unpacked) > _KEPT:
                del _unpacked[next(iter(_unpacked))]
        task, shared, in_force = _unpacked[token]
    with limits(**in_force):
        case = pickle.loads(pickled_case)
        if threading.current_thread() is not threading.main_thread():
            return attempt(task, shared, case)  # Catching warnings is not safe in threads.
        with warnings.catch_warnings(record=True) as caught:
            outcome = attempt(task, shared, case)
    return replace(outcome, warnings=tuple(str(warning.message) for warning in caught))


def forget(token: str) -> None:
    with _unpacking:
        _unpacked.pop(token, None)
