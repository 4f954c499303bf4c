"""Run the benchmark, and write performance.csv, performance.md and img/scaling.png."""

import argparse
import contextlib
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict, astuple
from pathlib import Path

from certify.internal import write_atomically

from ..cases import DATA
from . import plan, report
from .record import BASELINE, Job, Result, dumps, load

_ROOT = Path(__file__).parents[2]


def _baseline() -> Path | None:
    """That commit's packages, taken from git's history; None where there is none."""
    folder = _ROOT / "build" / BASELINE
    if not (folder / "unpacked").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = ["git", "archive", BASELINE, "certify", "hypercert", "solver"]
        try:
            packed = subprocess.run(archive, cwd=_ROOT, check=True, capture_output=True).stdout
            subprocess.run(["tar", "-x"], cwd=folder, input=packed, check=True)
        except (OSError, subprocess.CalledProcessError):
            print(f"skipping {BASELINE}: git does not have that commit")
            return None
        (folder / "unpacked").touch()
    return folder


@contextlib.contextmanager
def _worker(*paths: Path) -> Iterator[Callable[[Job, float], Result]]:
    """Runs jobs with the packages that are first found on these paths."""
    command = [sys.executable, "-P", "-m", "benchmarks.race.worker"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, paths))}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment) as process:

        def run(job: Job, limit: float) -> Result:
            print(json.dumps([asdict(job), limit]), file=process.stdin, flush=True)
            if not (line := process.stdout and process.stdout.readline()):
                raise SystemExit(f"the worker ended at {job}; --resume goes on from there")
            return Result(**json.loads(line))

        if run(Job("hypercert", "solve", "grid", "pair", 100), 0).status != "certified":
            raise SystemExit(f"the packages in {paths[0]} do not work")
        yield run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="about two minutes, on small cases")
    parser.add_argument("--out", type=Path, help="default: docs, or build/benchmark with --quick")
    parser.add_argument("--resume", action="store_true", help="keep the results in the data file")
    parser.add_argument("--parts", nargs="+", choices=plan.PARTS, help="default: all")
    options = parser.parse_args()
    scale = plan.SCALES["quick" if options.quick else "full"]
    folder = options.out or _ROOT / ("build/benchmark" if options.quick else "docs")
    (folder / "img").mkdir(parents=True, exist_ok=True)
    path, began, old = folder / "performance.csv", time.monotonic(), _baseline()
    record = load(path) if options.resume and path.exists() else {}
    if not DATA.is_dir():
        print(f"skipping the public data: there is none at {DATA}; set HYPERCERT_DATA")
    jobs = plan.jobs(scale, options.parts or plan.PARTS)
    waiting = [job for job in jobs if job not in record and (old or job.solver != BASELINE)]
    with contextlib.ExitStack() as stack:
        now = stack.enter_context(_worker(_ROOT, _ROOT / "solver"))
        then = stack.enter_context(_worker(old, old / "solver", _ROOT)) if old else now
        for job in waiting:
            if (limit := plan.limit(job, record, scale)) is not None:
                record[job] = result = (then if job.solver == BASELINE else now)(job, limit)
                write_atomically(path, dumps(record))
                line = f"{time.monotonic() - began:5.0f} s ", *filter(None, astuple(job))
                print(*line, f"→ {result.status} in {result.seconds:.3g} s", flush=True)
    report.write(record, folder)


if __name__ == "__main__":
    main()
