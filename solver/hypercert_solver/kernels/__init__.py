"""What compiled loops are made of: the compiler, a second thread, vectors, memory."""

from .cache import on_compile
from .compiler import finite_kernel, helper, index, kernel, summing_kernel
from .hints import prefetch
from .lanes import (
    WIDTH,
    add_at,
    all_equal,
    clip,
    full,
    gather,
    if_above,
    if_at_least,
    larger,
    load,
    prefetch_at,
    sqrt,
    store,
    total,
)
from .threads import halved, is_long, runs, together
from .workspace import Workspace

__all__ = [
    "WIDTH",
    "Workspace",
    "add_at",
    "all_equal",
    "clip",
    "finite_kernel",
    "full",
    "gather",
    "halved",
    "helper",
    "if_above",
    "if_at_least",
    "index",
    "is_long",
    "kernel",
    "larger",
    "load",
    "on_compile",
    "prefetch",
    "prefetch_at",
    "runs",
    "sqrt",
    "store",
    "summing_kernel",
    "together",
    "total",
]
