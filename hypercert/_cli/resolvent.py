"""``hypercert resolvent``: J_λ(y), with an error bar at every vertex."""

import argparse

from . import _applications as shared

EXAMPLES = """\
  hypercert resolvent circuit.hgr --values y.csv --lambda 0.5 -o smooth.csv
  hypercert resolvent circuit.hgr --at 1 --ground 400 --lambda 1/8

J(y) minimizes (1/2) sum w_e R_e(x)^2 + (lambda/2) sum d_v (x_v - y_v)^2.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_start_arguments(parser)
    parser.add_argument(
        "--lambda", dest="lam", metavar="L", required=True, help="how firmly x is held to y"
    )
    shared.add_common_arguments(
        parser, ground=True, cost=True, plot="the values and the gap by iteration"
    )


def run(options: argparse.Namespace) -> int:
    from .._apps import resolvent
    from ._application_call import Call

    call = Call(options)
    return call.answer(resolvent, call.start(), options.lam)
