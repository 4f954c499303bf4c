"""Long loops in two halves, on two threads. Only the size decides, so results never vary."""

import functools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

_WORTH_A_THREAD = 600_000  # Links. Waking another core takes up to a millisecond.


def is_long(links: np.ndarray) -> bool:
    return len(links) >= _WORTH_A_THREAD and not links.dtype.hasobject


def together(function: Callable[..., Any], calls: list[tuple[Any, ...]]) -> list[Any]:
    """The results for one or two lists of arguments."""
    if len(calls) == 1:
        return [function(*calls[0])]
    with ThreadPoolExecutor(1) as other:  # A thread that is kept would not survive a fork.
        first = other.submit(function, *calls[0])
        second = function(*calls[1])
        return [first.result(), second]


def halved(kernel: Callable[..., Any]) -> Callable[..., Any]:
    """For a kernel that treats each link by itself, and returns nothing or sums.

    Arrays are cut at the middle of the first, except those passed by name, which must come last.
    """

    @functools.wraps(kernel)
    def run(*arguments: Any, **whole: Any) -> Any:
        if not is_long(arguments[0]):
            return kernel(*arguments, *whole.values())
        middle = len(arguments[0]) // 2
        calls = [
            (*(a[part] if isinstance(a, np.ndarray) else a for a in arguments), *whole.values())
            for part in (slice(middle), slice(middle, None))
        ]
        first, second = together(kernel, calls)
        return None if first is None else np.add(first, second).tolist()

    return run
