"""Counted edges under the quadratic cost, on drawn problems: part of ``make fuzz-long``.

Each must be certified, or proved to have no optimum.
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

from .problems import small_counted_problem, structured_counted_problem

_MODES = [{}] * 16 + [{"rtol": "1e-18"}, {"rtol": "1e-30"}, {"exact": True}, {"exact": True}]
_HANG_SECONDS = 600
_STRUCTURED_PINS = 5000


def outcome(problem, mode):
    """ "certified", "no optimum", or what is wrong."""
    try:
        return hypercert.solve(problem, **mode).verdict.status
    except hypercert.InfeasibleError as error:
        proved = certify.check_unbounded(problem, error.vertices)
        return "no optimum" if proved else "a wrong claim that there is no optimum"
    except Exception as error:
        return repr(error)


def _try(family, seeds, folder):
    tally = Counter()
    for seed in seeds:
        faulthandler.dump_traceback_later(_HANG_SECONDS, exit=True)
        if family == "small":
            problem = small_counted_problem(seed, seed % 3 == 0)
            mode = _MODES[seed // 3 % len(_MODES)]
        else:
            problem, mode = structured_counted_problem(seed, seed % 3 == 0, _STRUCTURED_PINS)[1], {}
        result = outcome(problem, mode)
        if result not in ("certified", "no optimum"):
            folder.mkdir(parents=True, exist_ok=True)
            certify.save(problem, path := folder / f"counted-{family}-{seed}.json")
            print(f"{path}: {mode}: {result}", flush=True)
            result = "failed"
        tally[result] += 1
    faulthandler.cancel_dump_traceback_later()
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=20_000, help="problems of up to 30 vertices")
    parser.add_argument("--structured", type=int, default=100, help="of about 5,000 pins")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--out", type=Path, default=Path("fuzz-findings"))
    options, failed = parser.parse_args(), 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for family, count, size in (
            ("small", options.small, 250),
            ("structured", options.structured, 2),
        ):
            seeds = range(options.first, options.first + count)
            chunks = [seeds[i : i + size] for i in range(0, count, size)]
            tallies = pool.map(
                _try, itertools.repeat(family), chunks, itertools.repeat(options.out)
            )
            tally = sum(tallies, Counter())
            print(f"counted, {family}: {dict(tally)}", flush=True)
            failed += tally["failed"]
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
