"""``hypercert gate``: judge another solver's output, for one problem or a folder of cases."""

import argparse
import os
import warnings
from pathlib import Path

from ._batch_options import add_batch_arguments
from ._gate_options import add_gate_tolerances
from ._inputs import add_input_arguments, problem_options, require_distinct_files
from ._options import emit

EXAMPLES = """\
  hypercert gate problem.json --x x.csv
  hypercert gate circuit.hgr --pair 1 400 --x x.npy --eta eta.npy --report report.html
  hypercert gate A.mtx --system --demand b.csv --x x.csv
  hypercert gate cases/ --junit gate.xml        (NAME.json with NAME.x.csv, for each case)
  hypercert gate cases/ --x outputs/            (the NAME.x.csv files are in outputs/)
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--x", metavar="FILE", help="the solver's x; if INPUT is a folder of cases, their folder"
    )
    parser.add_argument("--eta", metavar="FILE", help="its dual, which may be a little infeasible")
    add_gate_tolerances(parser)
    parser.add_argument("-o", "--output", metavar="CERT", help="save the certificate")
    parser.add_argument("--report", metavar="FILE.html", help="write a self-contained page")
    parser.add_argument("--junit", metavar="FILE.xml", help="write JUnit XML")
    add_batch_arguments(parser)


def run(options: argparse.Namespace) -> int:
    return _folder(options) if os.path.isdir(options.input) else _single(options)


def _single(options: argparse.Namespace) -> int:
    import certify
    from certify.internal import EXIT_CODES

    from .. import _gate

    if options.x is None:
        raise certify.InputError("give the solver's output with --x FILE, or a folder of cases")
    for name in ("jobs", "scheduler", "resume"):
        if getattr(options, name) is not None:
            raise certify.InputError(
                f"--{name} does not apply: INPUT is one problem, not a folder of cases"
            )
    outputs = [options.output, options.report, options.junit]
    _gate.require_outputs(outputs, [options.input, options.x, options.eta])
    require_distinct_files(options)
    tolerance = _gate.Tolerance.of(options.rtol, options.atol, options.bound_tol)
    settings = _gate.GateOptions(problem_options(options), tolerance, options.report is not None)
    files = _gate.CaseFiles(options.input, options.x, options.eta)
    verdict, report = _gate.judge_files(files, settings)
    # That of a clipped x would pass `check`, though the x given has failed.
    if options.output and any(v.condition != "suboptimal" for v in verdict.violations):
        warnings.warn("no certificate is saved, since x is not a feasible point", stacklevel=1)
    elif options.output:
        certify.save(verdict.certificate, options.output)
    _gate.write_reports(options.input, {options.input: report}, options.report, options.junit)
    emit(options, report.summary, report.lines())
    return EXIT_CODES[verdict.status]


def _folder(options: argparse.Namespace) -> int:
    from certify import InputError
    from certify.internal import EXIT_CODES

    from .. import _gate

    for name in ("eta", "output"):
        if getattr(options, name) is not None:
            raise InputError(f"--{name} does not apply: INPUT is a folder of cases")
    if options.x is not None and not os.path.isdir(options.x):
        raise InputError("--x must be a folder, since INPUT is a folder of cases")
    tolerance = _gate.Tolerance.of(options.rtol, options.atol, options.bound_tol)
    cases = _gate.find_cases(Path(options.input), options.x and Path(options.x))
    files = [path for case in cases.values() for path in case.paths()]
    _gate.require_outputs([options.report, options.junit], [*files, options.resume])
    require_distinct_files(options)
    settings = _gate.GateOptions(problem_options(options), tolerance, options.report is not None)
    result = _gate.judge_folder(
        cases, settings, jobs=options.jobs, scheduler=options.scheduler, journal=options.resume
    )
    _gate.write_reports(options.input, result.cases, options.report, options.junit)
    emit(options, result.summary(), result.lines())
    return 4 if result.fault else EXIT_CODES.get(result.status, 2)
