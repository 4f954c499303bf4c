"""``hypercert support``."""

import argparse
import time

from ._inputs import add_input_arguments, load_problem

EXAMPLES = """\
  hypercert support problem.json --budget budgets.txt -o query.json --save-x x.csv
  hypercert check problem.json query.json --budget budgets.txt

The value is the largest <s, x> for which x varies by at most its budget on each edge.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, general=False)
    parser.add_argument(
        "--budget",
        metavar="FILE",
        required=True,
        help="one budget for each edge, in order; with --lambda, then one for each vertex",
    )
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate")
    parser.add_argument("--save-x", metavar="FILE", help="write the maximizer")


def run(options: argparse.Namespace) -> int:
    began = time.perf_counter()
    from certify import save

    from .._core import support_query, support_summary
    from .._io import read_numbers, require_values_name, write_values
    from ._verdicts import finish

    if options.save_x:
        require_values_name(options.save_x)
    problem = load_problem(options)
    answer = support_query(problem, read_numbers(options.budget, options))
    if options.output:
        save(answer.certificate, options.output)
    if options.save_x:
        write_values(options.save_x, problem.hypergraph, answer.certificate.x)
    return finish(options, support_summary(answer.verdict), began)
