"""INPUT and the options that go with it, for every command that reads a hypergraph."""

import argparse
from typing import TYPE_CHECKING, Any

from ._reading_options import add_reading_arguments, reading_options

if TYPE_CHECKING:
    from .._core import Problem, ProblemOptions
    from .._io import Reading

_GENERAL_VALUES = {
    "--fixed": ("FILE", "hold vertices at these values: name,value rows"),
    "--mass": ("M", "add M x^2/2 at each vertex: a number, or a file of values"),
    "--at-least": ("A", "lower bounds on x: a number, or a file of values"),
    "--at-most": ("B", "upper bounds on x: a number, or a file of values"),
}
_GENERAL_SWITCHES = {
    "--system": "INPUT is the matrix of Ax = b, and --demand is b",
    "--snap": "with --system, mend the row sums and the asymmetry that rounding explains",
}
_PROBLEM_FLAGS = {"lam": "--lambda"} | {
    flag[2:].replace("-", "_"): flag
    for flag in (
        *("--demand", "--pair", "--balance", "--cost", "--split"),
        *_GENERAL_VALUES,
        *_GENERAL_SWITCHES,
    )
}


def add_input_arguments(
    parser: argparse.ArgumentParser, demand: bool = True, general: bool = True
) -> None:
    """INPUT, and the flags for reading it; with ``demand``, those that make a problem of it."""
    parser.add_argument(
        "input",
        metavar="INPUT",
        help="a problem file, or a hypergraph in any supported format; - is standard input",
    )
    if demand:
        problem = parser.add_argument_group("the problem")
        either = problem.add_mutually_exclusive_group()
        either.add_argument("--demand", metavar="FILE", help="one value a line, or name,value rows")
        either.add_argument("--pair", nargs=2, metavar=("U", "V"), help="+1 at U and -1 at V")
        problem.add_argument("--lambda", dest="lam", metavar="L", help="regularize (default 0)")
        problem.add_argument(
            "--balance", action="store_true", help="subtract each component's mean demand"
        )
        if general:
            for flag, (metavar, text) in _GENERAL_VALUES.items():
                problem.add_argument(flag, metavar=metavar, help=text)
            for flag, text in _GENERAL_SWITCHES.items():
                problem.add_argument(flag, action="store_true", help=text)
        add_model_arguments(problem, shown=general)  # Hidden, they are still refused with a reason.
    add_reading_arguments(parser)


def add_model_arguments(
    parser: argparse._ActionsContainer, cost: bool = True, split: bool = True, shown: bool = True
) -> None:
    """--cost and --split, each None unless given: see ``_core.cost_of`` and ``with_split``."""
    if cost:
        text = "an edge of weight w and range R costs w R^2/2 (the default), or w R"
        parser.add_argument(
            "--cost", choices=("quadratic", "linear"), help=text if shown else argparse.SUPPRESS
        )
    if split:
        text = "edges count the pins on each side of a cut: star, clique, or up to a number N"
        parser.add_argument("--split", metavar="G", help=text if shown else argparse.SUPPRESS)


def _given(options: argparse.Namespace) -> dict[str, Any]:
    values = {name: getattr(options, name, None) for name in _PROBLEM_FLAGS}
    return {name: value for name, value in values.items() if value not in (None, False)}


def problem_flags(options: argparse.Namespace) -> list[str]:
    """The flags of the problem that were typed."""
    return [_PROBLEM_FLAGS[name] for name in _given(options)]


def problem_options(options: argparse.Namespace) -> "ProblemOptions":
    """What the command line says of the problem, besides INPUT."""
    from .._core import ProblemOptions

    return ProblemOptions(**_given(options), reading=reading_options(options))


def load_reading(options: argparse.Namespace) -> "Reading":
    """INPUT, with an account of how it was read."""
    from .._core import ProblemOptions, read_input
    from .._show import working

    system, snap = (getattr(options, name, False) for name in ("system", "snap"))
    how = ProblemOptions(system=system, snap=snap, reading=reading_options(options))
    with working("reading"):
        return record(options, read_input(options.input, how))


def record(options: argparse.Namespace, reading: "Reading") -> "Reading":
    """Keep how INPUT was read, for the command's summary."""
    options.reading = reading
    return reading


def complete_problem(
    reading: "Reading", options: argparse.Namespace, demand_optional: bool = False
) -> "Problem":
    """The problem of INPUT, with what the flags add to it."""
    from .._core import pose

    return pose(reading, problem_options(options), demand_optional)


def load_problem(options: argparse.Namespace) -> "Problem":
    return complete_problem(load_reading(options), options)
