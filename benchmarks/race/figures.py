"""The figures that the page shows, worked out from a record."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..cases import DEMANDS
from .record import OURS, Job, Record, Result
from .tasks import TWENTY_PINS

_PEER_RTOL = 1e-6


@dataclass(frozen=True)
class Race:
    """One of our runs, and a peer's at the same job."""

    job: Job
    ours: Result
    theirs: Result

    @property
    def finished(self) -> bool:
        """Whether the peer proved its answer or, if it proves nothing, came within 1e-6."""
        error = abs(self.theirs.objective - self.ours.objective)
        close = self.theirs.status == "unproved" and error <= _PEER_RTOL * abs(self.ours.objective)
        return close or self.theirs.status == "certified"

    @property
    def lead(self) -> float:
        """Their time over ours: only a lower bound if they were stopped."""
        return self.theirs.seconds / self.ours.seconds


def races(record: Record, peer: str, task: str = "solve") -> list[Race]:
    """Those in which we certified our answer."""
    listed = [(replace(job, solver=OURS), job) for job in record if job.solver == peer]
    return [
        Race(job, record[job], record[theirs])
        for job, theirs in listed
        if job.task == task and record[job].status == "certified"
    ]


def standard(listed: list[Race], rtol: str = "1e-9") -> list[Race]:
    """Those on a data set or a family, with one of the three usual demands."""
    usual = [race for race in listed if race.job.demand in DEMANDS and race.job.rtol == rtol]
    return [race for race in usual if race.job.source != TWENTY_PINS]


def geometric_mean(listed: list[Race]) -> float:
    return math.exp(sum(math.log(race.lead) for race in listed) / len(listed))


def series(record: Record, family: str, solver: str = OURS) -> dict[int, Result]:
    """A family's runs with a dense demand, by size, at the sizes at which growth is measured."""
    wanted = Job(solver, "solve", family, "dense")
    sizes = sorted(
        job.size for job in record if job == Job(OURS, "solve", "grid", "dense", job.size)
    )
    found = {size: record.get(replace(wanted, size=size)) for size in sizes}
    return {size: result for size, result in found.items() if result and result.status != "failed"}


def exponent(results: list[Result]) -> float:
    """The slope of the least-squares line through log time against log pins."""
    pins, seconds = np.log([(result.pins, result.seconds) for result in results]).T
    return float(np.polyfit(pins, seconds, 1)[0])
