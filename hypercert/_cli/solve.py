"""``hypercert solve``."""

import argparse
import time

from ._inputs import add_input_arguments, load_problem
from ._options import add_proof_argument, add_tolerance_arguments

EXAMPLES = """\
  hypercert solve circuit.hgr --pair 1 400 -o cert.json
  hypercert solve edges.txt --demand demand.csv --balance --save-x x.csv
  hypercert solve edges.txt --demand demand.csv --lambda 1/8 --rtol 1e-60
  hypercert solve edges.txt --fixed known.csv --at-least 0 --plot x.png
  hypercert solve A.mtx --system --demand b.txt --save-x x.npy
  hypercert solve problem.json --exact --support -o cert.json
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate")
    add_proof_argument(parser)
    parser.add_argument("--save-x", metavar="FILE", help="write x: .csv, .json or .npy")
    parser.add_argument("--plot", metavar="FILE", help="draw x and the gap by step: .png, .svg")
    add_tolerance_arguments(parser)
    parser.add_argument(
        "--paper-exponent", metavar="C", help="ask for the paper's gap, exp(-log^C P), for P pins"
    )
    parser.add_argument("--exact", action="store_true", help="find the optimum itself: gap 0")
    parser.add_argument(
        "--support", action="store_true", help="recover x by a support flow, and certify that too"
    )


def run(options: argparse.Namespace) -> int:
    began = time.perf_counter()
    from certify import save

    from .._core import potentials_scene, solution_summary, solve
    from .._io import require_values_name, write_potentials
    from .._show import require_plotting, save_picture, working
    from ._verdicts import finish

    if options.save_x:
        require_values_name(options.save_x)
    if options.plot:
        require_plotting(options.plot)
    problem = load_problem(options)
    solution = solve(
        problem,
        options.rtol,
        options.atol,
        support=options.support,
        exact=options.exact,
        paper_exponent=options.paper_exponent,
        proof=options.proof,
    )
    with working("writing"):
        if options.output:
            save(solution.certificate, options.output)
        saved_x = write_potentials(options.save_x, solution.verdict) if options.save_x else None
        if options.plot:
            save_picture(potentials_scene(solution), options.plot)
    summary = solution_summary(solution.verdict, saved_x)
    summary.facts["method"] = solution.method
    return finish(options, summary, began)
