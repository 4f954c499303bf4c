"""Reads jobs on stdin, and runs each in a forked process of its own.

Forking saves loading the kernels again for each job, and still lets a signal stop any solver.
"""

import json
import os
import resource
import signal
import sys
import tempfile
import time
import traceback
from dataclasses import asdict, replace
from pathlib import Path

import psutil

from ..hard_cases import HARD_CASES
from .record import BASELINE, OURS, Job, Result
from .tasks import OBSTACLE_GRID, prepare

# The machine's speed changes from moment to moment, so the best run of a second or so counts.
_MOST_RUNS, _ENOUGH_SECONDS = 200, 1.2
_WARM_UP_PINS = 5000
_MEMORY_SHARE = 0.8  # A peer that asks for more fails, and does not take the machine with it.


def _warm_up(job: Job, folder: Path) -> None:
    """The same task on a small input, which loads whatever it needs."""
    if job.task in ("system", "gate", "check", "cluster", "responses"):
        prepare(replace(job, size=_WARM_UP_PINS), folder)()
    elif job.task != "compile" and not job.task.endswith("command"):
        size = _WARM_UP_PINS if job.solver in (OURS, BASELINE) and job.task != "exact" else 500
        own = job.source in (*HARD_CASES, OBSTACLE_GRID)
        source, demand = job.source if own else "grid", job.demand or "pair"
        prepare(replace(job, source=source, demand=demand, size=size, rtol="1e-6"), folder)()


def _measure(job: Job, limit: float, folder: Path) -> Result:
    _warm_up(job, folder)
    idle, peak = psutil.Process().memory_info().rss, 0
    times: list[float] = []
    while True:
        action = prepare(job, folder)
        signal.setitimer(signal.ITIMER_REAL, 0 if times else limit)  # Its signal ends the process.
        began = time.perf_counter()
        sum_up = action()
        seconds = time.perf_counter() - began
        signal.setitimer(signal.ITIMER_REAL, 0)
        peak = peak or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        result = sum_up()
        del action, sum_up
        times.append(result.seconds or seconds)
        if len(times) >= _MOST_RUNS or sum(times) > _ENOUGH_SECONDS or result.seconds:
            peak *= 1 if sys.platform == "darwin" else 1024
            # A forked process counts only those pages of the libraries that it has touched.
            whole = max(idle, psutil.Process(os.getppid()).memory_info().rss)
            return replace(result, seconds=min(times), peak_bytes=peak - idle + whole)


def _in_a_child(job: Job, limit: float, folder: Path) -> Result:
    if not (child := os.fork()):
        try:
            if sys.platform == "linux":
                room = int(_MEMORY_SHARE * psutil.virtual_memory().total)
                resource.setrlimit(resource.RLIMIT_AS, (room, room))
            os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Only results go to stdout.
            (folder / "result").write_text(json.dumps(asdict(_measure(job, limit, folder))))
        except BaseException:
            traceback.print_exc()
        os._exit(0)
    if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGALRM:
        return Result("stopped", limit)
    if not (folder / "result").exists():
        return Result("failed")
    return Result(**json.loads((folder / "result").read_text()))


def main() -> None:
    for source, demand in (("grid", "dense"), ("spread", "pair"), ("random", "lambda")):
        prepare(Job(OURS, "solve", source, demand, _WARM_UP_PINS), Path())()
    for line in sys.stdin:
        job, limit = json.loads(line)
        with tempfile.TemporaryDirectory() as folder:
            print(json.dumps(asdict(_in_a_child(Job(**job), limit, Path(folder)))), flush=True)


if __name__ == "__main__":
    main()
