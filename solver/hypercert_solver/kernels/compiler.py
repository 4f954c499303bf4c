"""Kernels: plain loops over arrays, which Numba compiles on first use."""

import contextlib
import gc
from collections.abc import Callable, Iterator
from typing import ParamSpec, TypeVar

import numba
import numpy as np
from numba.extending import register_jitable

from .cache import KernelCache

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Kernels allocate nothing, so they need no reference counts; nor does C ever call them.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

index = np.uint64  # Spares the compiled loops a test for negative positions.


def helper(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function that only kernels call."""
    return register_jitable(**_OPTIONS)(function)


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile a loop on first use. It takes numbers, arrays, and named tuples of them."""
    return _compiled(function, set())


def summing_kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A kernel whose sum has no cancellation, so that it may be taken in any order."""
    return _compiled(function, {"reassoc"})


def finite_kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A kernel that meets no infinity or NaN, so that ``min`` and ``max`` are one instruction."""
    return _compiled(function, {"nnan", "ninf", "nsz", "contract"})


def _compiled(
    function: Callable[Arguments, Result], fastmath: set[str]
) -> Callable[Arguments, Result]:
    compiled = numba.njit(function, nogil=True, fastmath=fastmath or False, **_OPTIONS)
    compiled._cache = KernelCache(function)
    compiled.compile = _collector_paused()(compiled.compile)
    return compiled


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Searching the compiler's many objects for garbage would take an eighth of its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
