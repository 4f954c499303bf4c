"""The tolerances that ``gate`` and ``fuzz`` share."""

import argparse

from ._options import add_tolerance_arguments


def add_gate_tolerances(parser: argparse.ArgumentParser) -> None:
    add_tolerance_arguments(parser, "1e-6")
    parser.add_argument(
        "--bound-tol",
        metavar="T",
        help="how far x may lie outside a bound, relative to the problem's scale (default 1e-6)",
    )
