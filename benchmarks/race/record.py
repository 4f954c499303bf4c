"""What is run and what comes of it, and the CSV file that keeps both."""

import csv
import io
from dataclasses import asdict, astuple, dataclass, fields
from pathlib import Path

OURS, BASELINE = "hypercert", "2046ae4"  # The second is an earlier commit of our own.


@dataclass(frozen=True)
class Job:
    """One solver at one task. ``source``, ``demand`` and ``size`` are those of a ``Case``."""

    solver: str
    task: str
    source: str
    demand: str = ""
    size: int = 0
    rtol: str = "1e-9"


@dataclass(frozen=True)
class Result:
    """``status`` is the checker's, or "unproved", "stopped" (after ``seconds``) or "failed"."""

    status: str
    seconds: float = 0
    pins: int = 0
    objective: float = 0
    peak_bytes: int = 0  # of the whole process


Record = dict[Job, Result]


def dumps(record: Record) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(field.name for field in (*fields(Job), *fields(Result)))
    for job, result in record.items():
        writer.writerow((*astuple(job), *(asdict(result) | _rounded(result)).values()))
    return text.getvalue().encode()


def _rounded(result: Result) -> dict[str, str]:
    return {"seconds": f"{result.seconds:.4g}", "objective": f"{result.objective:.11g}"}


def load(path: Path) -> Record:
    record = {}
    for row in list(csv.reader(path.read_text("utf-8").splitlines()))[1:]:
        solver, task, source, demand, size, rtol, status, seconds, pins, objective, peak = row
        result = Result(status, float(seconds), int(pins), float(objective), int(peak))
        record[Job(solver, task, source, demand, int(size), rtol)] = result
    return record
