"""Our own solver on drawn problems: ``make fuzz-long``.

Each must be certified, or proved to have no optimum, in at most 20 times the usual steps.
"""

import functools
import math
import sys

from . import applications
from .campaign import Family, option_parser, run, solved
from .small_problems import small_problem, tiny_pair_problems
from .structured_problems import shaped_problem, structured_problem

_MODES = (
    [{}] * 15 + [{"rtol": "1e-30"}, {"support": True}, {"support": True}] + [{"exact": True}] * 2
)
_LARGE_MODES = [{}] * 17 + [{"rtol": "1e-4"}, {"rtol": "1e-20"}, {"support": True}]
_USUAL_STEPS_A_DIGIT, _TOO_SLOW = 12 / 9, 20
_TINY_SLICES = 50


class TooSlow(Exception):
    pass


def digits_of_range(problem):
    """The digits between the largest and the smallest number of each kind, added up."""
    kinds = [[*problem.weights, *(problem.lam * w for w in problem.weights)], list(problem.demand)]
    if getattr(problem, "general", False):
        kinds[0] += problem.mass
        heaviest = max(kinds[0])
        kinds[1] += [heaviest * v for v in (*problem.at_least.value, *problem.at_most.value)]
    sizes = [[abs(value) for value in kind if value] or [1] for kind in kinds]
    return sum(math.log10(int(max(kind) / min(kind))) for kind in sizes)


def usual_steps(problem, mode):
    """12 for nine digits. An exact answer needs the data's digits too; and so may the way to one
    where direction or a bound decides at which scale the current flows."""
    digits = 24 if mode.get("exact") else max(9, -math.log10(float(mode.get("rtol", "1e-9"))))
    general = getattr(problem, "general", False)
    one_way = general and (problem.hypergraph.directed or (problem.bounded != problem.fixed).any())
    if mode.get("exact") or one_way:
        digits += digits_of_range(problem) / 4
    return _USUAL_STEPS_A_DIGIT * digits


def outcome(problem, mode):
    """ "certified", "no optimum", or what is wrong."""
    if getattr(problem, "general", False):
        mode = {key: value for key, value in mode.items() if key != "support"}

    usual = functools.cache(lambda: usual_steps(problem, mode))

    def count(progress):
        # The first test spares most solves the cost of the second.
        steps = progress.iteration / _TOO_SLOW
        if steps > 12 and steps > usual():
            raise TooSlow(f"over {_TOO_SLOW} times the usual steps")

    def objection(verdict):
        return "no support flow" if mode.get("support") and not verdict.support else None

    return solved(problem, {**mode, "progress": count}, objection)


def cases(family, numbers, general=True):
    """(name, problem, keywords of ``solve``) for some of a family's numbers."""
    for number in numbers:
        is_general = general and number % 3 == 0
        if family == "small":
            yield str(number), small_problem(number, is_general), _MODES[number // 3 % len(_MODES)]
        elif family == "structured":
            name, problem = structured_problem(number, is_general)
            yield f"{number} ({name})", problem, _LARGE_MODES[number // 3 % len(_LARGE_MODES)]
        elif family == "shaped":
            name, problem, mode = shaped_problem(number)
            yield f"{number} ({name})", problem, mode
        else:
            for i, problem in enumerate(tiny_pair_problems(number, _TINY_SLICES)):
                yield f"{number}.{i}", problem, {"exact": True}


def main():
    parser = option_parser(__doc__)
    parser.add_argument("--small", type=int, default=200_000, help="problems of up to 30 vertices")
    parser.add_argument("--structured", type=int, default=1000, help="of 1e4 to 1e5 pins")
    parser.add_argument("--no-tiny", action="store_true", help="skip the exhaustive --exact run")
    parser.add_argument("--no-general", action="store_true", help="only the paper's two problems")
    options = parser.parse_args()

    def family(name, count, chunk, first=None):
        drawn = functools.partial(cases, name, general=not options.no_general)
        return Family(name, count, chunk, drawn, outcome, first)

    families = (
        family("structured", options.structured, 5),
        family("shaped", options.structured // 8, 4),
        Family(
            "applications", options.structured // 25, 4, applications.cases, applications.outcome
        ),
        family("small", options.small, 500),
        family("tiny", 0 if options.no_tiny else _TINY_SLICES, 1, first=0),
    )
    return run(families, options)


if __name__ == "__main__":
    sys.exit(main())
