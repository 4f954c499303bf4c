"""``hypercert heat``: backward-Euler steps of the heat flow."""

import argparse

from . import _applications as shared

EXAMPLES = """\
  hypercert heat circuit.hgr --at 1 --time 2 --steps 8 -o warm.csv
  hypercert heat circuit.hgr --values y.csv --ground 400 --time 1 --every 2

The error bars bound the distance from the same steps taken exactly.
The error of taking steps in time is not included.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_start_arguments(parser)
    parser.add_argument("--time", metavar="T", required=True, help="how long the heat flows")
    parser.add_argument("--steps", type=int, default=10, metavar="N", help="default 10")
    parser.add_argument(
        "--every", type=int, metavar="K", help="write each K-th state too, with a time column"
    )
    shared.add_common_arguments(parser, ground=True, cost=True, exact=False, plot="the last state")


def run(options: argparse.Namespace) -> int:
    from .._apps import heat
    from ._application_call import Call

    call = Call(options)
    return call.answer(heat, call.start(), options.time, options.steps, every=options.every)
