"""Loops compiled by Numba. On arrays of MPFR numbers, the same code runs interpreted."""

import functools
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

# Kernels allocate nothing, so they need no reference counts; nor does C ever call them.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
helper = register_jitable(**_OPTIONS)  # For a function that only kernels call.
index = np.uint64  # Spares the compiled loops a test for negative positions.


def kernel(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """Compile a loop on first use. Its first argument's dtype picks doubles or MPFR."""
    # A cached kernel imports its module by name, and this package is loaded under two names.
    function.__qualname__ += "_" + function.__module__.split(".")[0]
    options |= {"nogil": True, **_OPTIONS}
    try:
        compiled = numba.njit(function, cache=True, **options)
    except RuntimeError:  # No folder for the cache is writable.
        compiled = numba.njit(function, **options)

    @functools.wraps(function)
    def run(*arguments: Any) -> Any:
        return (function if arguments[0].dtype.hasobject else compiled)(*arguments)

    return run


def summing_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel whose sum has no cancellation, so that it may be taken in any order."""
    return kernel(function, fastmath={"reassoc"})
