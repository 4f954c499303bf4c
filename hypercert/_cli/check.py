"""``hypercert check``."""

import argparse
import time

from ._inputs import add_input_arguments, load_problem
from ._options import add_tolerance_arguments

EXAMPLES = """\
  hypercert check problem.json cert.json
  hypercert check circuit.hgr --pair 1 400 cert.json --rtol 1e-12 --json
  hypercert check problem.json query.json --budget budgets.txt
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("certificate", metavar="CERT", help="the certificate to check")
    add_tolerance_arguments(parser)
    parser.add_argument(
        "--xtol", metavar="T", help="also require CERT's bars to put x within T of every minimizer"
    )
    parser.add_argument(
        "--budget", metavar="FILE", help="CERT answers a support query, for these budgets"
    )


def run(options: argparse.Namespace) -> int:
    began = time.perf_counter()
    from certify import InputError, check, check_support, load_certificate, load_support

    from .._core import support_summary, verdict_summary
    from .._io import read_numbers
    from .._show import working
    from ._verdicts import finish

    if options.budget is not None and {options.rtol, options.atol, options.xtol} != {None}:
        raise InputError(
            "a support query is exact: --rtol, --atol and --xtol do not go with --budget"
        )
    problem = load_problem(options)
    with working("checking"):
        if options.budget is None:
            certificate = load_certificate(options.certificate)
            verdict = check(problem, certificate, options.rtol, options.atol, xtol=options.xtol)
            summary = verdict_summary(verdict)
        else:
            answer, budget = (
                load_support(options.certificate),
                read_numbers(options.budget, options),
            )
            summary = support_summary(check_support(problem, answer, budget))
    return finish(options, summary, began)
