"""The linear cost on drawn problems: part of ``make fuzz-long``.

Each must be certified, or proved to have no optimum. A small one must also have the level sets that
brute force finds. Every third is asked for 1e-9, and the others for a gap of 0.
"""

import argparse
import faulthandler
import itertools
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import certify
import hypercert

from .problems import cut_problem, is_least, linear_problem

_HANG_SECONDS, _CHUNK = 600, 250
_BRUTE_FORCE_VERTICES = 6


def drawn(seed, counted):
    """A quarter are cuts, and one in a hundred has up to 300 vertices."""
    if seed % 4 == 0:
        return cut_problem(seed, counted, 30 if seed % 8 else _BRUTE_FORCE_VERTICES)
    return linear_problem(seed, counted, 300 if seed % 100 == 1 else 30)


def outcome(problem, exact):
    """ "certified", "no optimum", or what is wrong."""
    try:
        verdict = hypercert.solve(problem, exact=exact).verdict
    except hypercert.InfeasibleError as error:
        proved = certify.check_unbounded(problem, error.vertices)
        return "no optimum" if proved else "a wrong claim that there is no optimum"
    except Exception as error:
        return repr(error)
    small = problem.n <= _BRUTE_FORCE_VERTICES
    if verdict and small and verdict.gap == 0 and not is_least(problem, verdict.certificate.x):
        return "not the least minimizer"
    return verdict.status


def _try(seeds, counted, folder):
    tally = Counter()
    for seed in seeds:
        faulthandler.dump_traceback_later(_HANG_SECONDS, exit=True)
        problem = drawn(seed, counted)
        result = outcome(problem, exact=seed % 3 > 0)
        if result not in ("certified", "no optimum"):
            folder.mkdir(parents=True, exist_ok=True)
            certify.save(problem, path := folder / f"linear-{'counted-' * counted}{seed}.json")
            print(f"{path}: {result}", flush=True)
            result = "failed"
        tally[result] += 1
    faulthandler.cancel_dump_traceback_later()
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ranges", type=int, default=20_000, help="problems with no counted edge")
    parser.add_argument("--counted", type=int, default=20_000, help="with at least one")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--out", type=Path, default=Path("fuzz-findings"))
    options, failed = parser.parse_args(), 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for counted, count in ((False, options.ranges), (True, options.counted)):
            seeds = range(options.first, options.first + count)
            chunks = [seeds[i : i + _CHUNK] for i in range(0, count, _CHUNK)]
            same = map(itertools.repeat, (counted, options.out))
            tally = sum(pool.map(_try, chunks, *same), Counter())
            print(f"linear, {'counted' if counted else 'ranges'}: {dict(tally)}", flush=True)
            failed += tally["failed"]
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
