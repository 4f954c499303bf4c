"""What compiled loops are made of: the compiler settings, a second thread, cache hints."""

from .arithmetic import Arithmetic, helper, index, kernel, log2, narrowed, summing_kernel, two_to
from .prefetch import prefetch
from .threads import halved, is_long, together

__all__ = [
    "Arithmetic",
    "halved",
    "helper",
    "index",
    "is_long",
    "kernel",
    "log2",
    "narrowed",
    "prefetch",
    "summing_kernel",
    "together",
    "two_to",
]
