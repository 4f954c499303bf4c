"""``hypercert solve``."""

import argparse
import time
from typing import TYPE_CHECKING, Any

from ._batch_options import add_batch_arguments
from ._inputs import add_input_arguments, load_problem, load_reading, problem_options
from ._options import add_proof_argument, add_tolerance_arguments

if TYPE_CHECKING:
    from .._core import Summary

EXAMPLES = """\
  hypercert solve circuit.hgr --pair 1 400 -o cert.json
  hypercert solve edges.txt --demand demand.csv --balance --save-x x.csv
  hypercert solve edges.txt --demand demand.csv --lambda 1/8 --rtol 1e-60
  hypercert solve edges.txt --fixed known.csv --at-least 0 --plot x.png
  hypercert solve A.mtx --system --demand b.txt --save-x x.npy
  hypercert solve problem.json --exact --support -o cert.json
  hypercert solve grid.csv --fixed pads.csv --demand loads.csv --each-column --xtol 1e-9
"""
_KEYWORDS = ("rtol", "atol", "support", "exact", "paper_exponent", "bars", "xtol")
_ONE_PROBLEM, _MANY_PROBLEMS = ("output", "plot", "proof"), ("jobs", "scheduler")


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
    parser.add_argument("--bars", action="store_true", help="also prove bounds on x at each vertex")
    parser.add_argument(
        "--xtol", metavar="T", help="the same, and require x within T of every minimizer everywhere"
    )
    parser.add_argument(
        "--each-column",
        action="store_true",
        help="a problem for each column of --demand or --fixed",
    )
    add_batch_arguments(parser, resume=False)


def run(options: argparse.Namespace) -> int:
    began = time.perf_counter()
    from certify import InputError

    from .._io import require_values_name
    from .._show import require_plotting
    from ._verdicts import finish

    for name in _ONE_PROBLEM if options.each_column else _MANY_PROBLEMS:
        if getattr(options, name, None) is not None:
            word = "with" if options.each_column else "without"
            raise InputError(f"--{name} does not apply {word} --each-column")
    if options.save_x:
        require_values_name(options.save_x)
    if options.plot:
        require_plotting(options.plot)
    keywords = {name: getattr(options, name) for name in _KEYWORDS}
    return finish(options, (_columns if options.each_column else _one)(options, keywords), began)


def _one(options: argparse.Namespace, keywords: dict[str, Any]) -> "Summary":
    from certify import save

    from .._core import potentials_scene, solution_summary, solve
    from .._io import write_potentials
    from .._show import save_picture, working

    solution = solve(load_problem(options), **keywords, proof=options.proof)
    with working("writing"):
        if options.output:
            save(solution.certificate, options.output)
        saved_x = write_potentials(options.save_x, solution.verdict) if options.save_x else None
        if options.plot:
            save_picture(potentials_scene(solution), options.plot)
    summary = solution_summary(solution.verdict, saved_x, bool(options.save_x or options.plot))
    summary.facts["method"] = solution.method
    return summary


def _columns(options: argparse.Namespace, keywords: dict[str, Any]) -> "Summary":
    from .._core import Batch, column_name, columns_summary, pose_columns, solve_named
    from .._io import write_potential_columns
    from .._show import working

    problems = pose_columns(load_reading(options), problem_options(options))
    named = {column_name(heading): problem for heading, problem in problems.items()}
    found = solve_named(named, keywords, Batch(options.jobs, options.scheduler))
    solutions, saved = dict(zip(problems, found.values(), strict=True)), []
    if options.save_x:
        with working("writing"):
            verdicts = {heading: solution.verdict for heading, solution in solutions.items()}
            saved = write_potential_columns(options.save_x, verdicts)
    return columns_summary(solutions, dict(zip(solutions, saved, strict=False)))
