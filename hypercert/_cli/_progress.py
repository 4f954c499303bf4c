"""One line on a terminal that shows how a long solve is going."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .._core import Progress

_QUIET_SECONDS = 1.0


@contextmanager
def progress_line() -> Iterator[Callable[["Progress"], None]]:
    """A callback for ``solve``. It is silent for short runs, and when not on a terminal."""
    began, shown = time.monotonic(), False

    def show(progress: "Progress") -> None:
        nonlocal shown
        elapsed = time.monotonic() - began
        if elapsed >= _QUIET_SECONDS and sys.stderr.isatty():
            line = f"step {progress.iteration}, gap about 1e{progress.log10_gap:.0f}"
            print(f"\r\x1b[K{line}, {elapsed:.0f} s", end="", file=sys.stderr, flush=True)
            shown = True

    try:
        yield show
    finally:
        if shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
