"""What runs inside a worker: one case, with any error turned into data."""

import json
import os
import pickle
import signal
import threading
import traceback
import uuid
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from certify import InputError, current_limits, limits

Task = Callable[..., object]  # of what all cases share, and of one case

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
class Parcel:
    """What all cases share, pickled once. A worker keeps it under its token."""

    token: str
    contents: bytes

    @staticmethod
    def pack(task: Task, shared: object) -> "Parcel":
        import cloudpickle

        return Parcel(uuid.uuid4().hex, cloudpickle.dumps((task, shared, current_limits())))


def attempt(task: Task, shared: object, case: object) -> Outcome:
    try:
        # Through JSON, so that a fresh value and one from the journal cannot differ.
        return Outcome(json.loads(json.dumps(task(shared, case))))
    except InputError as error:
        return Outcome(error=str(error), bad_input=True)
    except MemoryError:
        return Outcome(error="out of memory: the case is too large", bad_input=True)
    except Exception as error:
        if os.environ.get("HYPERCERT_DEBUG"):
            traceback.print_exception(error)
        return Outcome(error=f"a fault in hypercert: {error!r}")


def run_case(token: str, contents: bytes | None, pickled_case: bytes) -> Outcome | None:
    """The case's outcome, or None if this worker has yet to be sent the parcel's contents."""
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


def leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
