"""Counted edges under the quadratic cost, on drawn problems: part of ``make fuzz-long``.

Each must be certified, or proved to have no optimum.
"""

import sys

from ..campaign import Family, option_parser, run, solved
from .problems import small_counted_problem, structured_counted_problem

_MODES = [{}] * 16 + [{"rtol": "1e-18"}, {"rtol": "1e-30"}, {"exact": True}, {"exact": True}]
_STRUCTURED_PINS = 5000


def small_cases(seeds):
    for seed in seeds:
        yield str(seed), small_counted_problem(seed, seed % 3 == 0), _MODES[seed // 3 % len(_MODES)]


def structured_cases(seeds):
    for seed in seeds:
        name, problem = structured_counted_problem(seed, seed % 3 == 0, _STRUCTURED_PINS)
        yield f"{seed} ({name})", problem, {}


def main():
    parser = option_parser(__doc__)
    parser.add_argument("--small", type=int, default=20_000, help="problems of up to 30 vertices")
    parser.add_argument("--structured", type=int, default=100, help="of about 5,000 pins")
    options = parser.parse_args()
    families = (
        Family("counted small", options.small, 250, small_cases, solved),
        Family("counted structured", options.structured, 2, structured_cases, solved),
    )
    return run(families, options)


if __name__ == "__main__":
    sys.exit(main())
