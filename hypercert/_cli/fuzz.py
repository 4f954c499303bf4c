"""``hypercert fuzz``: hunt for a small problem that a solver gets wrong."""

import argparse
import os
import secrets
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._options import add_tolerance_arguments, emit

if TYPE_CHECKING:
    from .._fuzz import Finding, Hunt

EXAMPLES = """\
  hypercert fuzz --solver solver.py:solve
  hypercert fuzz --solver solver.py:solve --lambda zero --connected --max-scale 1
  hypercert fuzz --command "./my_solver {problem} {x}" --examples 50 --seed 1
  hypercert fuzz --solver solver.py:solve --replay fuzz-findings/case-1a2b3c4d.json
"""
_EXAMPLES, _OUT, _TIMEOUT = 200, "fuzz-findings", 20.0
_COUNTS = {
    "max_vertices": "default 12",
    "max_edges": "default 12",
    "min_edge_size": "default 1",
    "max_edge_size": "default: any",
}
# Past these, a problem or its solution would not be exact in doubles, or not fit in them.
_RATIOS = {
    "max_scale": ("1e60", "weights and demand are each scaled by 1/R to R (default 1e9)"),
    "max_spread": ("1e12", "of the largest weight over the smallest, and so on (default 1e3)"),
}
_SWITCHES = {
    "--connected": ("connected", True, "one component only"),
    "--no-isolated": ("isolated", False, "no vertex that is in no edge"),
    "--unweighted": ("weighted", False, "every weight is 1"),
    "--no-zero-demand": ("zero_demand", False, "the demand is never all zero"),
}
_LAMBDAS = {"zero": False, "positive": True, "any": None}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _whole(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 40):
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument(
        "--solver", metavar="FILE.py:FUNC", help="takes a Problem, and returns x or (x, eta)"
    )
    subject.add_argument(
        "--command", metavar="CMD", help="reads {problem}, and writes {x} and optionally {eta}"
    )
    parser.add_argument("--examples", type=_whole, metavar="N", help=f"default {_EXAMPLES}")
    parser.add_argument(
        "--seed", type=_whole, metavar="N", help="repeat a run (default: a new one)"
    )
    parser.add_argument("--out", metavar="DIR", help=f"where a finding is saved (default {_OUT})")
    parser.add_argument("--replay", metavar="PROBLEM", help="run this one saved problem")
    parser.add_argument(
        "--timeout", type=float, metavar="S", help=f"seconds for one call (default {_TIMEOUT:g})"
    )
    add_tolerance_arguments(parser, "1e-6")
    bounds = parser.add_argument_group("staying within what the solver supports")
    bounds.add_argument("--lambda", dest="lam", choices=_LAMBDAS, help="default any")
    for name, text in _COUNTS.items():
        bounds.add_argument(_flag(name), type=_whole, metavar="N", help=text)
    for name, (_, text) in _RATIOS.items():
        bounds.add_argument(_flag(name), metavar="R", help=text)
    for flag, (name, value, text) in _SWITCHES.items():
        bounds.add_argument(flag, dest=name, action="store_const", const=value, help=text)


def run(options: argparse.Namespace) -> int:
    from certify import InputError
    from certify.internal import EXIT_CODES, tolerances

    from .._fuzz import Command, Function, Hunt, account, account_lines
    from .._gate import DEFAULT_RTOL

    rtol, atol = tolerances(options.rtol, options.atol, DEFAULT_RTOL)
    timeout = _TIMEOUT if options.timeout is None else options.timeout
    if not 0 < timeout <= 1e6:
        raise InputError("--timeout: expected a positive number of seconds, at most 1e6")
    subject = Command(options.command) if options.solver is None else Function(options.solver)
    hunt = Hunt(subject, rtol, atol, timeout)
    with _stopping_on_signals(), closing(subject):
        finding, facts = (_search if options.replay is None else _replay)(hunt, options)
    found = account(hunt, finding, facts)
    emit(options, found, account_lines(found))
    return EXIT_CODES[found["status"]]


@contextmanager
def _stopping_on_signals() -> Iterator[None]:
    """The solver is in its own process group, so a cancelled CI job would leave it running."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _bounds(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords of ``strategies.problems`` that were given."""
    from certify import InputError, exact

    names = [*_COUNTS, *_RATIOS, *(name for name, _, _ in _SWITCHES.values())]
    bounds = {name: value for name in names if (value := getattr(options, name)) is not None}
    for name, (most, _) in _RATIOS.items():
        if not 1 <= exact(bounds.get(name, 1), _flag(name)) <= exact(most):
            raise InputError(f"{_flag(name)}: expected a ratio from 1 to {most}")
    for name in _COUNTS:
        if not 1 <= bounds.get(name, 1) <= 200:
            raise InputError(f"{_flag(name)}: expected 1 to 200; gate takes larger problems")
    return bounds | ({} if options.lam is None else {"regularized": _LAMBDAS[options.lam]})


def _search(hunt: "Hunt", options: argparse.Namespace) -> tuple["Finding | None", dict[str, Any]]:
    from certify import InputError

    from .._fuzz import Finding, explore, save_finding
    from ..strategies import problems

    bounds, out = _bounds(options), Path(_OUT if options.out is None else options.out)
    if options.examples == 0:
        raise InputError("--examples: expected at least 1")
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise InputError(f"--out: {str(nearest)!r} is not a folder that we can write in")
    seed = secrets.randbelow(10**9) if options.seed is None else options.seed
    findings = []

    def visit(problem: Any) -> float | None:
        if isinstance(result := hunt.attempt(problem), Finding):
            findings.append(result)
            return None
        return result

    strategy = problems(**bounds)
    hunt.subject.prepare()
    print(f"fuzzing with --seed {seed}", file=sys.stderr)
    count = explore(strategy, visit, options.examples or _EXAMPLES, seed)
    facts: dict[str, Any] = {"seed": seed, "examples": count}
    if not findings:
        return None, facts
    print(f"problem {count} fails; shrinking it", file=sys.stderr)
    finding, repeats = hunt.minimize(findings[0], bounds)
    files = save_finding(out, finding.problem, finding.x)
    replay = _replay_command(options, files["problem"])
    return finding, facts | {"files": files, "replay": replay, "repeats": repeats}


def _replay(hunt: "Hunt", options: argparse.Namespace) -> tuple["Finding | None", dict[str, Any]]:
    import certify

    from .._fuzz import Finding

    if _bounds(options) or any(
        getattr(options, n) is not None for n in ("examples", "seed", "out")
    ):
        raise certify.InputError("--replay runs one problem: options of the search do not apply")
    problem = certify.load_problem(options.replay)
    graph = problem.hypergraph  # A solver under test always sees vertices 0, 1, 2 and so on.
    plain = certify.Hypergraph.from_arrays(graph.n, graph.starts, graph.pins, graph.weights)
    result = hunt.attempt(certify.Problem(plain, problem.demand, lam=problem.lam))
    return result if isinstance(result, Finding) else None, {"seed": None, "examples": 1}


def _replay_command(options: argparse.Namespace, problem: str) -> str:
    from .._fuzz import quoted

    words = ["hypercert", "fuzz"]
    for name in ("solver", "command", "rtol", "atol", "timeout"):
        if (value := getattr(options, name)) is not None:
            words += [_flag(name), str(value)]
    path = os.path.join(".", problem) if problem.startswith("-") else problem
    return " ".join(map(quoted, [*words, "--replay", path]))
