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
        "--budget", metavar="FILE", help="CERT answers a support query, for these budgets"
    )


def run(options: argparse.Namespace) -> int:
    began = time.perf_counter()
    from certify import InputError, check, check_support, load_certificate, load_support

    from .._io import read_numbers
    from ._verdicts import show_support, show_verdict

    if options.budget is None:
        problem, certificate = load_problem(options), load_certificate(options.certificate)
        return show_verdict(options, check(problem, certificate, options.rtol, options.atol), began)
    if options.rtol is not None or options.atol is not None:
        raise InputError("a support query is exact: --rtol and --atol do not go with --budget")
    problem, answer = load_problem(options), load_support(options.certificate)
    verdict = check_support(problem, answer, read_numbers(options.budget, options))
    return show_support(options, verdict, began)
