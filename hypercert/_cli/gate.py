"""``hypercert gate``: judge another solver's output, for one problem or a folder of cases."""

import argparse
import os
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

from ._batch_options import add_batch_arguments, batch_settings
from ._inputs import add_input_arguments
from ._options import add_tolerance_arguments, emit

EXAMPLES = """\
  hypercert gate problem.json --x x.csv
  hypercert gate circuit.hgr --pair 1 400 --x x.npy --eta eta.npy --report report.html
  hypercert gate cases/ --junit gate.xml        (NAME.json with NAME.x.csv, for each case)
  hypercert gate cases/ --x outputs/            (the NAME.x.csv files are in outputs/)
"""
_NOT_FOR_A_CASE = {"input", "x", "output", "report", "junit", "json", "run"}
_BATCH = ("jobs", "scheduler", "resume")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--x", metavar="FILE", help="the solver's x; if INPUT is a folder of cases, their folder"
    )
    parser.add_argument("--eta", metavar="FILE", help="its dual, which may be a little infeasible")
    add_tolerance_arguments(parser, "1e-6")
    parser.add_argument("-o", "--output", metavar="CERT", help="save the certificate")
    parser.add_argument("--report", metavar="FILE.html", help="write a self-contained page")
    parser.add_argument("--junit", metavar="FILE.xml", help="write JUnit XML")
    add_batch_arguments(parser)


def run(options: argparse.Namespace) -> int:
    return _folder(options) if os.path.isdir(options.input) else _single(options)


def _refuse(options: argparse.Namespace, names: tuple[str, ...], reason: str) -> None:
    from certify import InputError

    for name in names:
        if getattr(options, name) is not None:
            raise InputError(f"--{name} does not apply: {reason}")


def _require_writable(options: argparse.Namespace, inputs: list[Any]) -> None:
    """Refuse, before the work, an output that has no folder or would replace a file we need."""
    from certify import InputError

    from .._gate import printable

    taken = {os.path.realpath(path) for path in inputs if path}
    for path in (options.output, options.report, options.junit):
        if path is None:
            continue
        real = os.path.realpath(path)
        if path == "-" or os.path.isdir(real) or not os.path.isdir(os.path.dirname(real)):
            raise InputError(f"{printable(path)}: expected a file in a folder that exists")
        if real in taken and (os.path.isfile(real) or not os.path.exists(real)):
            raise InputError(f"{printable(path)} is also an input or another output")
        taken.add(real)


def _single(options: argparse.Namespace) -> int:
    import certify
    from certify.internal import EXIT_CODES

    from .._gate import describe, judge_files, summarize, summary_with_figures

    if options.x is None:
        raise certify.InputError("give the solver's output with --x FILE, or a folder of cases")
    _refuse(options, _BATCH, "INPUT is one problem, not a folder of cases")
    _require_writable(options, [options.input, options.x, options.eta, options.demand])
    verdict = judge_files(options)
    found = summary_with_figures(verdict) if options.report else summarize(verdict)
    if options.output and verdict.certificate is None:
        warnings.warn("no certificate is saved, since x has no objective", stacklevel=1)
    elif options.output:
        certify.save(verdict.certificate, options.output)
    _write_reports(options, {options.input: found})
    emit(options, found, describe(found))
    return EXIT_CODES[verdict.status]


def _folder(options: argparse.Namespace) -> int:
    from certify import InputError
    from certify.internal import failure, tolerances

    from .._batch import run_batch
    from .._gate import STATUSES, find_cases, judge_case

    _refuse(options, ("eta", "output"), "INPUT is a folder of cases")
    if options.x is not None and not os.path.isdir(options.x):
        raise InputError("--x must be a folder, since INPUT is a folder of cases")
    tolerances(options.rtol, options.atol)
    cases = find_cases(Path(options.input), options.x and Path(options.x))
    files = [path for case in cases.values() for paths in vars(case).values() for path in paths]
    _require_writable(options, [*files, options.demand, options.resume])

    shared = {k: v for k, v in vars(options).items() if k not in {*_NOT_FOR_A_CASE, *_BATCH}}
    shared["demand"] = options.demand and Path(options.demand)  # The journal hashes a Path's file.
    shared["with_figures"] = options.report is not None
    outcomes = run_batch(judge_case, shared, cases, **batch_settings(options))
    results = {
        name: outcome.value or failure(outcome.error or "") | {"message": outcome.error}
        for name, outcome in outcomes.items()
    }
    _write_reports(options, results)

    counts = Counter(found["status"] for found in results.values())
    status = next(s for s in ("error", "rejected", "loose", "certified") if counts[s])
    whole = {key: value for key, value in failure("").items() if key != "error"} | {
        "status": status,
        "violations": [
            {"case": name, **violation}
            for name, found in results.items()
            for violation in found["violations"]
        ],
        "counts": {s: counts[s] for s in STATUSES},
        "cases": [{"case": name, **found} for name, found in results.items()],
    }
    emit(options, whole, _table(results))
    if any(outcome.error and not outcome.bad_input for outcome in outcomes.values()):
        return 4
    return {"certified": 0, "rejected": 1, "error": 2, "loose": 3}[status]


def _table(results: dict[str, dict[str, Any]]) -> list[str]:
    from .._gate import describe, printable, tally

    lines = []
    for name, found in results.items():
        lines.append(printable(f"{found['status']:<10}{name}: {found['message']}"))
        if found["status"] != "certified" or found["at_fault"]:
            lines += ["          " + line for line in describe(found)[1:]]
    return [*lines, tally(Counter(found["status"] for found in results.values()))]


def _write_reports(options: argparse.Namespace, results: dict[str, dict[str, Any]]) -> None:
    from certify.internal import write_atomically

    from .._gate import html_page, junit_xml

    if options.report:
        write_atomically(options.report, html_page(options.input, results))
    for found in results.values():
        found.pop("figures", None)
    if options.junit:
        write_atomically(options.junit, junit_xml(options.input, results))
