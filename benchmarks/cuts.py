"""Least cuts and denoising, against other codes: ``python -m benchmarks.cuts``.

Each solver starts from the same arrays, in a process of its own, after a small problem has loaded
its code. Our time covers posing, solving and the exact check. Memory is the growth of the peak.
"""

import argparse
import importlib.util
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np
import psutil

import certify
import hypercert
from certify.internal import primal_value

from .cases import DATA
from .cut_cases import Arrays, circuit, denoising, regions, scribbles, segmentation
from .cut_peers import clarabel_x, ortools_x, pymaxflow_x

_OURS, _FLOW_CODES = "hypercert", ("maxflow", "ortools")
_MOST_RUNS, _ENOUGH_SECONDS = 40, 2  # Short runs are noisy: the best of a few counts.


class Race(NamedTuple):
    arrays: Callable[[], Arrays]
    peers: tuple[str, ...] = ()


class Result(NamedTuple):
    seconds: float
    peak_bytes: int
    x: np.ndarray | certify.Vector


RACES = {
    "ibm01": Race(lambda: circuit("ibm01"), _FLOW_CODES),
    "ibm14": Race(lambda: circuit("ibm14"), _FLOW_CODES),
    "segmentation": Race(lambda: segmentation(500), _FLOW_CODES),
    "scribbles": Race(lambda: scribbles(500), _FLOW_CODES),
    "denoising": Race(lambda: denoising(500), ("clarabel",)),
    "200-regions": Race(lambda: regions(520, 200)),
    "500-regions": Race(lambda: regions(520, 500)),
}
TEN_TIMES = {
    "ibm14-x10": Race(lambda: circuit("ibm14", 10), _FLOW_CODES),
    "segmentation-x10": Race(lambda: segmentation(1581), _FLOW_CODES),
    "denoising-x10": Race(lambda: denoising(1581)),
    "5000-regions-x10": Race(lambda: regions(1644, 5000)),
}


def _proved_x(arrays: Arrays) -> certify.Vector:
    verdict = hypercert.solve(arrays.problem(), exact=arrays.source is not None).verdict
    if not verdict:
        raise RuntimeError(f"not certified: {verdict!r}")
    return verdict.certificate.x


_SOLVERS: dict[str, Callable[[Arrays], np.ndarray | certify.Vector]] = {
    _OURS: _proved_x,
    "maxflow": pymaxflow_x,
    "ortools": ortools_x,
    "clarabel": clarabel_x,
}


def _measure(solver: str, arrays: Arrays) -> Result:
    solve = _SOLVERS[solver]
    solve(denoising(10) if arrays.source is None else segmentation(10))
    idle, peak, times = psutil.Process().memory_info().rss, 0, list[float]()
    while len(times) < _MOST_RUNS and sum(times) < _ENOUGH_SECONDS:
        began = time.perf_counter()
        x = solve(arrays)
        times.append(time.perf_counter() - began)
        peak = peak or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Result(min(times), peak * (1 if sys.platform == "darwin" else 1024) - idle, x)


def _apart(solver: str, arrays: Arrays) -> Result:
    """A child of this process would inherit its peak."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(_measure, solver, arrays).result()


def _run(name: str, race: Race, with_peers: bool) -> None:
    arrays = race.arrays()
    ours, problem, pins = _apart(_OURS, arrays), arrays.problem(), len(arrays.pins)
    best = primal_value(problem, certify.Vector(ours.x))
    memory = f"{ours.peak_bytes / 1e6:.0f} MB, {ours.peak_bytes / pins:.0f} bytes a pin"
    print(f"{name}: {pins} pins, optimum {float(best):.12g}")
    print(f"  {_OURS:10} {ours.seconds:8.3f} s   {memory}", flush=True)
    for peer in race.peers if with_peers else ():
        if not importlib.util.find_spec(peer):
            print(f"  {peer:10} is not installed")
            continue
        theirs = _apart(peer, arrays)
        error = primal_value(problem, certify.Vector(np.asarray(theirs.x, float))) / best - 1
        ratio = f"ours takes {ours.seconds / theirs.seconds:.2f} times as long"
        print(
            f"  {peer:10} {theirs.seconds:8.3f} s   {ratio}; off by {abs(float(error)):.0e}",
            flush=True,
        )


def main() -> None:
    races = RACES | TEN_TIMES
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(races))
    parser.add_argument("--ten-times", action="store_true", help="the cases ten times as large")
    parser.add_argument("--no-peers", action="store_true")
    options = parser.parse_args()
    for name in set(options.names) - set(races):
        parser.error(f"there is no case {name}")
    _apart(
        _OURS, segmentation(10)
    )  # Compiles the kernels, and starts the server while it is small.
    for name in options.names or (TEN_TIMES if options.ten_times else RACES):
        if name.startswith("ibm") and not DATA.exists():
            print(f"{name}: skipped, since {DATA} is absent")
        else:
            _run(name, races[name], not options.no_peers)


if __name__ == "__main__":
    main()
