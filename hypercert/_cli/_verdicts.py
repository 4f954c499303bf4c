"""How ``solve``, ``check`` and ``support`` print what was proved."""

import argparse
import time

from certify.internal import EXIT_CODES

from .._core import Summary
from ._options import emit


def finish(options: argparse.Namespace, summary: Summary, began: float) -> int:
    """Print the summary, and return the exit code."""
    seconds = time.perf_counter() - began
    facts = summary.facts | {"seconds": round(seconds, 3)}
    emit(options, facts, [*summary.lines, f"time      {seconds:.2f} s"])
    return EXIT_CODES[summary.facts["status"]]
