"""What compiled loops are made of: the compiler's settings, a second thread, cache hints."""

from . import lanes
from .cache import on_compile
from .compiler import finite_kernel, helper, index, kernel, summing_kernel
from .hints import prefetch
from .threads import halved, is_long, together

__all__ = [
    "finite_kernel",
    "halved",
    "helper",
    "index",
    "is_long",
    "kernel",
    "lanes",
    "on_compile",
    "prefetch",
    "summing_kernel",
    "together",
]
