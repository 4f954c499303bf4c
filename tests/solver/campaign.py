"""The loop that the parts of ``make fuzz-long`` share: seeds in, a tally and the findings out."""

import argparse
import faulthandler
import time
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import certify
import hypercert

PASSES = ("certified", "no optimum")
_HANG_SECONDS = 600


class Family(NamedTuple):
    """Its functions travel to the workers, so they are those of a module."""

    name: str
    count: int
    chunk: int  # the seeds that a worker takes at once
    cases: Callable[[range], Iterable[tuple]]  # (name, problem, mode) for some seeds
    outcome: Callable[[certify.Problem, dict], str]  # one of PASSES, or what is wrong
    first: int | None = None  # if it is not that of the options


def solved(problem, mode, objection=lambda verdict: None):
    """ "certified", "no optimum", or what is wrong. ``mode`` holds keywords of ``solve``."""
    try:
        verdict = hypercert.solve(problem, **mode).verdict
    except hypercert.InfeasibleError as error:
        proved = certify.check_unbounded(problem, error.vertices)
        return "no optimum" if proved else "a wrong claim that there is no optimum"
    except Exception as error:
        return repr(error)
    return objection(verdict) or verdict.status


def option_parser(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--out", type=Path, default=Path("fuzz-findings"))
    return parser


def run(families, options):
    """Prints each finding, and each family's tally. Returns the exit code."""
    total = Counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        for family in families:
            first = options.first if family.first is None else family.first
            seeds = range(first, first + family.count)
            chunks = [seeds[i : i + family.chunk] for i in range(0, len(seeds), family.chunk)]
            if not chunks:
                continue
            tallies, slowest = zip(
                *pool.map(partial(_try, family, options.out), chunks), strict=True
            )
            tally, (seconds, name) = sum(tallies, Counter()), max(slowest)
            counts = ", ".join(f"{count} {result}" for result, count in sorted(tally.items()))
            print(f"{family.name}: {counts}; slowest {name}, {seconds:.1f} s of CPU", flush=True)
            total += tally
    print(f"{total.total() - total['failed']} passed, {total['failed']} failed")
    return 1 if total["failed"] else 0


def _try(family, folder, seeds):
    tally, slowest = Counter(), (0.0, "")
    for name, problem, mode in family.cases(seeds):
        faulthandler.dump_traceback_later(_HANG_SECONDS, exit=True)  # Even inside compiled code.
        began, result = time.process_time(), family.outcome(problem, mode)
        slowest = max(slowest, (time.process_time() - began, name))
        if result not in PASSES:
            folder.mkdir(parents=True, exist_ok=True)
            path = folder / f"{family.name.replace(' ', '-')}-{name.split()[0]}.json"
            certify.save(problem, path)
            print(f"{path}: {name} {mode}: {result}", flush=True)
            result = "failed"
        tally[result] += 1
    faulthandler.cancel_dump_traceback_later()
    return tally, slowest
