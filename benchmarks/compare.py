"""hypercert beside Clarabel, PIQP and a first-order method: ``python -m benchmarks.compare``."""

import argparse
import json
import platform
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import Executor
from dataclasses import asdict
from pathlib import Path
from typing import Any

import loky
import numpy as np

import hypercert
from certify.internal import write_atomically

from . import features, report
from .cases import DATA, DEMANDS, FAMILIES, REAL, Case
from .worker import PEER_RTOL, SOLVERS

# A peer is stopped once it has lost. On two cases it gets long enough to show by how much.
_LEAST_LIMIT, _LIMIT_RATIO = 3.0, 2.0
_LONG_LIMITS = {Case("ibm01", "pair"): 20.0, Case("ibm05", "pair"): 75.0}
_LARGEST = 5_000_000
_RECORD = Path("build/benchmark.json")


def _cases(quick: bool) -> list[Case]:
    real = list(REAL)[: 4 if quick else None] if DATA.is_dir() else []
    if not real:
        print(f"skipping the public data: there is none at {DATA}; set HYPERCERT_DATA")
    sizes = (10_000, 50_000) if quick else (10_000, 50_000, 500_000, _LARGEST)
    return [Case(name, demand) for name in real for demand in DEMANDS[: 1 if quick else None]] + [
        Case(family, demand, size)
        for family in FAMILIES
        for size in sizes
        for demand in (("dense",) if quick or size == _LARGEST else DEMANDS)
    ]


def _measure(solver: str, case: Case, limit: float, optimum: float, x: Path) -> dict[str, Any]:
    job = {"solver": solver, "case": asdict(case), "limit": limit, "optimum": optimum, "x": str(x)}
    command = [sys.executable, "-m", "benchmarks.worker", json.dumps(job)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == -signal.SIGALRM:
        return {"over": limit}
    if done.returncode:
        return {"failed": (done.stderr.splitlines() or [f"exit {done.returncode}"])[-1]}
    return json.loads(done.stdout.splitlines()[-1])


def _judge(case: Case, x: Path) -> dict[str, Any]:
    verdict: Any = hypercert.gate(case.problem(), np.load(x), rtol=PEER_RTOL)
    error = None if verdict.gap is None else float(verdict.gap / -verdict.lower)
    return {"status": verdict.status, "error": error}


def _row(case: Case, earlier: list[dict[str, Any]], judge: Executor, x: Path) -> dict[str, Any]:
    ours = _measure("hypercert", case, 0, 0, x)
    if "failed" in ours:
        raise SystemExit(f"hypercert failed on {case}: {ours['failed']}")
    row = {"case": asdict(case), "hypercert": ours}
    limit = _LONG_LIMITS.get(case, max(_LEAST_LIMIT, _LIMIT_RATIO * ours["seconds"]))
    tenth = asdict(Case(case.source, case.demand, case.size // 10))
    smaller = next((r for r in earlier if case.size == _LARGEST and r["case"] == tenth), {})
    for peer in SOLVERS[1:]:
        if "over" in smaller.get(peer, {}):
            row[peer] = {"skipped": True}
            continue
        row[peer] = _measure(peer, case, limit, ours["optimum"], x)
        if "seconds" in row[peer]:
            row[peer] |= judge.submit(_judge, case, x).result()
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a few minutes, on small cases")
    parser.add_argument(
        "--out",
        type=Path,
        help="the folder whose performance.md and img/scaling.png are written "
        "(default: docs, or build/benchmark with --quick)",
    )
    parser.add_argument("--resume", action="store_true", help="go on with an interrupted run")
    options = parser.parse_args()
    results: dict[str, Any] = {"python": platform.python_version(), "rows": []}
    if options.resume and _RECORD.exists():
        results = json.loads(_RECORD.read_bytes())
    _RECORD.parent.mkdir(exist_ok=True)
    # Judged elsewhere: a child's peak memory starts from that of the process which made it.
    with tempfile.TemporaryDirectory() as folder, loky.ProcessPoolExecutor(1) as judge:
        for case in _cases(options.quick):
            if any(row["case"] == asdict(case) for row in results["rows"]):
                continue
            results["rows"].append(_row(case, results["rows"], judge, Path(folder, "x.npy")))
            print(report.table_row(results["rows"][-1]), flush=True)
            write_atomically(_RECORD, json.dumps(results).encode())
    results["features"] = features.measure(options.quick)
    write_atomically(_RECORD, json.dumps(results).encode())
    report.write(results, options.out or Path("build/benchmark" if options.quick else "docs"))


if __name__ == "__main__":
    main()
