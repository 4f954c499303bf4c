"""``hypercert gate``: judge another solver's output, for one problem or a folder of cases."""

import argparse
import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from ._batch_options import add_batch_arguments
from ._cut_options import add_terminal_arguments
from ._gate_options import add_gate_tolerances, gate_tolerance
from ._inputs import add_input_arguments, problem_options
from ._options import add_proof_argument, emit

if TYPE_CHECKING:
    from .._gate import GateOptions, GateVerdict

EXAMPLES = """\
  hypercert gate problem.json --x x.csv
  hypercert gate circuit.hgr --pair 1 400 --x x.npy --eta eta.npy --report report.html
  hypercert gate A.mtx --system --demand b.csv --x x.csv --xtol 1e-6 --plot errors.png
  hypercert gate circuit.hgr --source 1 --sink 400 --set side.txt --value 2
  hypercert gate cases/ --junit gate.xml        (NAME.json with NAME.x.csv, for each case)
  hypercert gate cases/ --x outputs/            (the NAME.x.csv files are in outputs/)
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--x", metavar="FILE", help="the solver's x; if INPUT is a folder of cases, their folder"
    )
    parser.add_argument("--eta", metavar="FILE", help="its dual, which may be a little infeasible")
    parser.add_argument("--value", metavar="V", help="what it takes the objective of x to be")
    cut = parser.add_argument_group("a least cut")
    add_terminal_arguments(cut)
    cut.add_argument("--set", metavar="FILE", help="the source's side, one name a line, for --x")
    add_gate_tolerances(parser)
    parser.add_argument("-o", "--output", metavar="CERT", help="save the certificate")
    parser.add_argument("--report", metavar="FILE.html", help="write a self-contained page")
    parser.add_argument("--junit", metavar="FILE.xml", help="write JUnit XML")
    parser.add_argument("--plot", metavar="FILE", help="draw the error by vertex: .png, .svg")
    add_proof_argument(parser)
    add_batch_arguments(parser)


def run(options: argparse.Namespace) -> int:
    return _folder(options) if os.path.isdir(options.input) else _single(options)


def _settings(options: argparse.Namespace) -> "GateOptions":
    from .._gate import GateOptions, Terminals

    terminals = Terminals.typed(options.source or (), options.sink or ())
    return GateOptions(
        problem_options(options),
        gate_tolerance(options),
        options.report is not None,
        terminals,
        options.value,
    )


def _single(options: argparse.Namespace) -> int:
    import certify
    from certify.internal import EXIT_CODES

    from .. import _gate
    from .._show import require_plotting, save_picture

    if (options.x is None) == (options.set is None):
        raise certify.InputError(
            "give the solver's output with either --x FILE or --set FILE, or a folder of cases"
        )
    for name in ("jobs", "scheduler", "resume"):
        if getattr(options, name) is not None:
            raise certify.InputError(
                f"--{name} does not apply: INPUT is one problem, not a folder of cases"
            )
    if options.plot:
        require_plotting(options.plot)
    is_set = options.set is not None
    x = options.set if is_set else options.x
    files = _gate.CaseFiles(options.input, x, options.eta, is_set=is_set)
    verdict, report = _gate.judge_files(files, _settings(options), options.proof)
    if options.output:
        _save_certificate(verdict, options)
    if options.plot and verdict.gap is None:
        warnings.warn("no picture is saved, since there is no x to show", stacklevel=1)
    elif options.plot:
        save_picture(verdict._scene(), options.plot)
    _gate.write_reports(options.input, {options.input: report}, options.report, options.junit)
    emit(options, report.summary, report.lines())
    return EXIT_CODES[verdict.status]


def _save_certificate(verdict: "GateVerdict", options: argparse.Namespace) -> None:
    """Not one that would pass ``check``, though the answer given has failed."""
    import certify

    tolerance, conditions = gate_tolerance(options), {v.condition for v in verdict.violations}
    if conditions - {"suboptimal"} or (
        conditions
        and certify.check(verdict.problem, verdict.certificate, tolerance.rtol, tolerance.atol)
    ):
        warnings.warn("no certificate is saved: it would not show what is wrong", stacklevel=1)
    else:
        certify.save(verdict.certificate, options.output)


def _folder(options: argparse.Namespace) -> int:
    from certify import InputError
    from certify.internal import EXIT_CODES

    from .. import _gate

    for name in ("eta", "set", "value", "output", "plot", "proof"):
        if getattr(options, name) is not None:
            raise InputError(f"--{name} does not apply: INPUT is a folder of cases")
    if options.x is not None and not os.path.isdir(options.x):
        raise InputError("--x must be a folder, since INPUT is a folder of cases")
    settings = _settings(options)
    cases = _gate.find_cases(Path(options.input), options.x and Path(options.x))
    files = [path for case in cases.values() for path in case.paths()]
    _gate.require_outputs([options.report, options.junit], [*files, options.resume])
    result = _gate.judge_folder(
        cases, settings, jobs=options.jobs, scheduler=options.scheduler, journal=options.resume
    )
    _gate.write_reports(options.input, result.cases, options.report, options.junit)
    emit(options, result.summary(), result.lines())
    return 4 if result.fault else EXIT_CODES.get(result.status, 2)
