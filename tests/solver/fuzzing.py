"""Our own solver on drawn problems: ``make fuzz-long``.

Each must be certified, or proved to have no optimum, in at most 20 times the usual steps.
"""

import argparse
import faulthandler
import functools
import itertools
import math
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import certify
import hypercert

from .small_problems import small_problem, tiny_pair_problems
from .structured_problems import shaped_problem, structured_problem

_MODES = (
    [{}] * 15 + [{"rtol": "1e-30"}, {"support": True}, {"support": True}] + [{"exact": True}] * 2
)
_LARGE_MODES = [{}] * 17 + [{"rtol": "1e-4"}, {"rtol": "1e-20"}, {"support": True}]
_USUAL_STEPS_A_DIGIT, _TOO_SLOW = 12 / 9, 20
_HANG_SECONDS = 600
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

    try:
        solution = hypercert.solve(problem, **mode, progress=count)
    except hypercert.InfeasibleError as error:
        proved = certify.check_unbounded(problem, error.vertices)
        return "no optimum" if proved else "a wrong claim that there is no optimum"
    except Exception as error:
        return repr(error)
    if mode.get("support") and not solution.verdict.support:
        return "no support flow"
    return solution.verdict.status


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


def _try(family, numbers, general, folder):
    tally = Counter()
    for name, problem, mode in cases(family, numbers, general):
        faulthandler.dump_traceback_later(_HANG_SECONDS, exit=True)  # Even inside compiled code.
        result = outcome(problem, mode)
        if result not in ("certified", "no optimum"):
            folder.mkdir(parents=True, exist_ok=True)
            certify.save(problem, path := folder / f"{family}-{name.split()[0]}.json")
            print(f"{path}: {name} {mode}: {result}", flush=True)
            result = "failed"
        tally["general " * getattr(problem, "general", False) + result] += 1
    faulthandler.cancel_dump_traceback_later()
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=200_000, help="problems of up to 30 vertices")
    parser.add_argument("--structured", type=int, default=1000, help="of 1e4 to 1e5 pins")
    parser.add_argument("--no-tiny", action="store_true", help="skip the exhaustive --exact run")
    parser.add_argument("--no-general", action="store_true", help="only the paper's two problems")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--out", type=Path, default=Path("fuzz-findings"))
    options = parser.parse_args()
    families = (
        ("structured", range(options.first, options.first + options.structured), 5),
        ("shaped", range(options.first, options.first + options.structured // 8), 4),
        ("small", range(options.first, options.first + options.small), 500),
        ("tiny", range(0 if options.no_tiny else _TINY_SLICES), 1),
    )
    total = Counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        for family, numbers, size in families:
            chunks = [numbers[i : i + size] for i in range(0, len(numbers), size)]
            same = map(itertools.repeat, (not options.no_general, options.out))
            tally = sum(pool.map(_try, itertools.repeat(family), chunks, *same), Counter())
            print(f"{family}: {dict(sorted(tally.items()))}", flush=True)
            total += tally
    failed = total["failed"] + total["general failed"]
    print(f"{total.total() - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
