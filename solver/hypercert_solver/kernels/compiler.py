"""Kernels: plain loops over arrays, which Numba compiles on first use."""

import contextlib
import gc
import threading
from collections.abc import Callable, Iterator
from typing import ParamSpec, TypeVar

import numba
import numpy as np
from numba.extending import register_jitable

from .cache import KernelCache
from .pipeline import HelperCompiler, KernelCompiler

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _shortcuts() -> dict[str, bool]:
    """Kernels allocate nothing, so they need no reference counts; nor does C ever call them.

    These options are private to Numba, so only those that it still has are used.
    """
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    wanted = {"_nrt": False, "no_cfunc_wrapper": True}
    return {name: value for name, value in wanted.items() if hasattr(CPUTargetOptions, name)}


_OPTIONS = {"error_model": "numpy", **_shortcuts()}
_SETTINGS = threading.RLock()

index = np.uint64  # Spares the compiled loops a test for negative positions.


def helper(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function that only kernels call."""
    return register_jitable(pipeline_class=HelperCompiler, **_OPTIONS)(function)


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
    with _compiling():
        options = _OPTIONS | {"nogil": True, "fastmath": fastmath or False}
        compiled = numba.njit(function, pipeline_class=KernelCompiler, **options)
    compiled._cache = KernelCache(function)
    compiled.compile = _compiling()(compiled.compile)
    return compiled


@contextlib.contextmanager
def _compiling() -> Iterator[None]:
    """With the compiler on, and the garbage collector off.

    NUMBA_DISABLE_JIT is for debugging the caller's own code: kernels cannot run as Python.
    Searching the compiler's many objects for garbage would take an eighth of its time.
    """
    with _SETTINGS:
        disabled, collecting = numba.config.DISABLE_JIT, gc.isenabled()
        numba.config.DISABLE_JIT = 0
        gc.disable()
        try:
            yield
        finally:
            numba.config.DISABLE_JIT = disabled
            if collecting:
                gc.enable()
