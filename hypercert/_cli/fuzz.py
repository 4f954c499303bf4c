"""``hypercert fuzz``: hunt for a small problem that a solver gets wrong."""

import argparse
import os
import sys
from functools import partial
from pathlib import Path

from ._gate_options import add_gate_tolerances, gate_tolerance
from ._options import emit

EXAMPLES = """\
  hypercert fuzz --solver solver.py:solve
  hypercert fuzz --solver solver.py:solve --lambda zero --connected --max-scale 1
  hypercert fuzz --solver solver.py:solve --fixed --at-least --directed
  hypercert fuzz --solver networkx_cut.py:solve --cut --directed --max-edge-size 2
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
_KINDS = {
    "fixed": "vertices with fixed values",
    "mass": "vertices with masses",
    "at_least": "lower bounds",
    "at_most": "upper bounds",
    "directed": "edges with a tail and a head",
    "system": "only linear systems: edges of two pins, masses, and no lambda",
    "counted": "edges with a splitting function",
    "cut": "only least cuts, with float weights, from vertex 0 to the last",
}
_LAMBDAS = {"zero": False, "positive": True, "any": None}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _whole(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 40):
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    target = parser.add_mutually_exclusive_group(required=True)
    target.add_argument(
        "--solver",
        metavar="FILE.py:FUNC",
        help="takes a Problem; returns x, (x, eta) or (value, x)",
    )
    target.add_argument(
        "--command",
        metavar="CMD",
        help="reads {problem}; writes {x} or {set}, and optionally {eta} and {value}",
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
    add_gate_tolerances(parser)
    scope = parser.add_argument_group("staying within what the solver supports")
    scope.add_argument("--lambda", dest="lam", choices=_LAMBDAS, help="default any")
    for name, text in _COUNTS.items():
        scope.add_argument(_flag(name), type=_whole, metavar="N", help=text)
    for name, (_, text) in _RATIOS.items():
        scope.add_argument(_flag(name), metavar="R", help=text)
    for flag, (name, value, text) in _SWITCHES.items():
        scope.add_argument(flag, dest=name, action="store_const", const=value, help=text)
    kinds = parser.add_argument_group("more kinds of problem, for a solver that supports them")
    for name, text in _KINDS.items():
        kinds.add_argument(_flag(name), action="store_const", const=True, help=text)
    kinds.add_argument("--cost", choices=("quadratic", "linear"), help="default quadratic")


def run(options: argparse.Namespace) -> int:
    from certify import InputError
    from certify.internal import EXIT_CODES

    from .. import _fuzz

    tolerance, scope = gate_tolerance(options), _scope(options)
    timeout = _TIMEOUT if options.timeout is None else options.timeout
    if not 0 < timeout <= 1e6:
        raise InputError("--timeout: expected a positive number of seconds, at most 1e6")
    if (
        options.xtol is not None
        and options.counted
        and not (options.cut or options.cost == "linear")
    ):
        raise InputError("--xtol does not apply to --counted, unless the cost is linear")
    if options.examples == 0:
        raise InputError("--examples: expected at least 1")
    searching = scope or {options.examples, options.seed, options.out} != {None}
    if options.replay is not None and searching:
        raise InputError("--replay runs one problem: options of the search do not apply")
    solver = options.solver
    target = _fuzz.Command(options.command) if solver is None else _fuzz.Function(solver)
    campaign = _fuzz.Campaign(target, tolerance, timeout)
    if options.replay is not None:
        found = _fuzz.replay(campaign, options.replay)
    else:
        examples, say = options.examples or _EXAMPLES, partial(print, file=sys.stderr)
        out = Path(_OUT if options.out is None else options.out)
        found = _fuzz.search_for_failure(campaign, scope, examples, options.seed, out, say)
        if finding := found["finding"]:
            words = _replay_command(options, finding["files"]["problem"])
            finding["replay"] = " ".join(map(_fuzz.quoted, words))
    emit(options, found, _fuzz.describe_run(found))
    return EXIT_CODES[found["status"]]


def _scope(options: argparse.Namespace) -> dict[str, object]:
    """The keywords of ``strategies.problems`` that were given."""
    from certify import InputError, exact

    names = ["cost", *_COUNTS, *_RATIOS, *_KINDS, *(name for name, _, _ in _SWITCHES.values())]
    scope = {name: value for name in names if (value := getattr(options, name)) is not None}
    for name, (most, _) in _RATIOS.items():
        if not 1 <= exact(scope.get(name, 1), _flag(name)) <= exact(most):
            raise InputError(f"{_flag(name)}: expected a ratio from 1 to {most}")
    for name in _COUNTS:
        if not 1 <= scope.get(name, 1) <= 200:
            raise InputError(f"{_flag(name)}: expected 1 to 200; gate takes larger problems")
    if options.cut and options.cost == "quadratic":
        raise InputError("--cost quadratic does not apply: a cut has the linear cost")
    return scope | ({} if options.lam is None else {"regularized": _LAMBDAS[options.lam]})


def _replay_command(options: argparse.Namespace, problem: str) -> list[str]:
    words = ["hypercert", "fuzz"]
    for name in ("solver", "command", "rtol", "atol", "bound_tol", "xtol", "timeout"):
        if (value := getattr(options, name)) is not None:
            words += [_flag(name), str(value)]
    path = os.path.join(".", problem) if problem.startswith("-") else problem
    return [*words, "--replay", path]
