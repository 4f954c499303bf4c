"""The tolerances that ``gate`` and ``fuzz`` share."""

import argparse
from typing import TYPE_CHECKING

from ._options import add_tolerance_arguments

if TYPE_CHECKING:
    from .._gate import Tolerance


def add_gate_tolerances(parser: argparse.ArgumentParser) -> None:
    add_tolerance_arguments(parser, "1e-6")
    parser.add_argument(
        "--bound-tol",
        metavar="T",
        help="how far x may lie outside a bound, relative to the solution (default 1e-6)",
    )
    parser.add_argument(
        "--xtol",
        metavar="T",
        help="how far x may be from the solution at any vertex; alone, the whole tolerance",
    )


def gate_tolerance(options: argparse.Namespace) -> "Tolerance":
    from .._gate import Tolerance

    return Tolerance.of(options.rtol, options.atol, options.bound_tol, options.xtol)
