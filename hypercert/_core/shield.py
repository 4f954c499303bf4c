"""The caller's settings for arithmetic must not reach the solver."""

from collections.abc import Iterator
from contextlib import contextmanager

import gmpy2
import numpy as np


@contextmanager
def shielded() -> Iterator[None]:
    """gmpy2's default context and NumPy's default handling of errors, for a block or a function."""
    with gmpy2.context(), np.errstate(all="warn", under="ignore"):
        yield
