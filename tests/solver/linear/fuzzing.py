"""The linear cost on drawn problems: part of ``make fuzz-long``.

Each must be certified, or proved to have no optimum. A small one must also have the level sets that
brute force finds. Every third is asked for 1e-9, and the others for a gap of 0.
"""

import sys
from functools import partial

from ..campaign import Family, option_parser, run, solved
from .problems import cut_problem, is_least, linear_problem

_CHUNK = 250
_BRUTE_FORCE_VERTICES = 6


def drawn(seed, counted):
    """A quarter are cuts, and one in a hundred has up to 300 vertices."""
    if seed % 4 == 0:
        return cut_problem(seed, counted, 30 if seed % 8 else _BRUTE_FORCE_VERTICES)
    return linear_problem(seed, counted, 300 if seed % 100 == 1 else 30)


def cases(counted, seeds):
    return ((str(seed), drawn(seed, counted), {"exact": seed % 3 > 0}) for seed in seeds)


def outcome(problem, mode):
    """ "certified", "no optimum", or what is wrong."""

    def objection(verdict):
        small = problem.n <= _BRUTE_FORCE_VERTICES
        if verdict and small and verdict.gap == 0 and not is_least(problem, verdict.certificate.x):
            return "not the least minimizer"
        return None

    return solved(problem, mode, objection)


def main():
    parser = option_parser(__doc__)
    parser.add_argument("--ranges", type=int, default=20_000, help="problems with no counted edge")
    parser.add_argument("--counted", type=int, default=20_000, help="with at least one")
    options = parser.parse_args()
    families = (
        Family("linear ranges", options.ranges, _CHUNK, partial(cases, False), outcome),
        Family("linear counted", options.counted, _CHUNK, partial(cases, True), outcome),
    )
    return run(families, options)


if __name__ == "__main__":
    sys.exit(main())
