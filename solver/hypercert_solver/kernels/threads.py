"""Long loops in two halves, on two threads. Only the size decides, so results never vary."""

import functools
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from itertools import pairwise
from queue import SimpleQueue
from typing import Any

import numpy as np

from .compiler import Result

_Task = tuple[Future[Any], Callable[[], object]]

_WORTH_A_THREAD = 600_000  # Links. Waking another core takes up to a millisecond.


def is_long(links: np.ndarray) -> bool:
    return len(links) >= _WORTH_A_THREAD


def runs(starts: np.ndarray, halve: bool) -> list[tuple[int, int]]:
    """The ranges of rows for one thread, or for two with about as many entries each."""
    middle = [int(np.searchsorted(starts, starts[-1] // 2))] if halve else []
    return list(pairwise([0, *middle, len(starts) - 1]))


def together(function: Callable[..., Result], calls: Sequence[tuple[object, ...]]) -> list[Result]:
    """The results for one or two lists of arguments."""
    if len(calls) == 1:
        return [function(*calls[0])]
    if (tasks := _other_thread(os.getpid())) is None:
        return [function(*arguments) for arguments in calls]
    first: Future[Result] = Future()
    tasks.put((first, functools.partial(function, *calls[0])))
    second = function(*calls[1])
    return [first.result(), second]


@functools.cache
def _other_thread(process: int) -> SimpleQueue[_Task] | None:
    """Its queue; None if no thread can be started. A forked child needs a thread of its own.

    An executor would refuse all work once the main thread has ended.
    """
    tasks: SimpleQueue[_Task] = SimpleQueue()
    try:
        threading.Thread(target=_serve, args=(tasks,), name="hypercert", daemon=True).start()
    except RuntimeError:
        return None
    return tasks


def _serve(tasks: SimpleQueue[_Task]) -> None:
    while True:
        future, call = tasks.get()
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)
        del future, call  # They hold large arrays.


def halved(kernel: Callable[..., Result]) -> Callable[..., Result]:
    """For a kernel that treats each link by itself, and returns nothing or sums.

    Arrays, alone or in named tuples, are cut at the middle of the first one. Those passed by name
    stay whole, and must come last.
    """

    @functools.wraps(kernel)
    def run(*arguments: Any, **whole: object) -> Any:
        links = arguments[0][0] if isinstance(arguments[0], tuple) else arguments[0]
        if len(links) < _WORTH_A_THREAD:
            return kernel(*arguments, *whole.values()) if whole else kernel(*arguments)
        middle = len(links) // 2
        calls = [
            (*(_cut(argument, part) for argument in arguments), *whole.values())
            for part in (slice(middle), slice(middle, None))
        ]
        first, second = together(kernel, calls)
        return None if first is None else np.sum(np.array([first, second]), axis=0).tolist()

    return run


def _cut(argument: object, part: slice) -> object:
    if isinstance(argument, tuple):
        named: Callable[..., object] = type(argument)
        return named(*(_cut(field, part) for field in argument))
    return argument[part] if isinstance(argument, np.ndarray) else argument
