"""The gate on the files of one case."""

import time
from dataclasses import dataclass, field, replace

from certify import InputError

from ..._core import ProblemOptions, pose, read_input, term_lines
from ..._io import Input, snapshot
from ..._read_options import flag
from ..._show import printable, working
from ..answers import as_dual, as_potential
from ..blame import blame
from ..judging import judge
from ..reports import CaseReport, page_figures
from ..summary import summarize
from ..tolerance import Tolerance
from ..verdict import GateVerdict


@dataclass(frozen=True)
class GateOptions:
    """All that a case's report depends on, besides its own files."""

    problem: ProblemOptions
    tolerance: Tolerance
    with_figures: bool = False


@dataclass(frozen=True)
class CaseFiles:
    """``side`` has the case's own files for flags such as --demand, by the flag's field."""

    problem: Input
    x: Input
    eta: Input | None = None
    side: dict[str, Input] = field(default_factory=dict)

    def read(self) -> "CaseFiles":
        """A copy that holds the files' bytes, with which judging opens nothing."""
        return CaseFiles(
            snapshot(self.problem),
            snapshot(self.x),
            None if self.eta is None else snapshot(self.eta),
            {name: snapshot(file) for name, file in self.side.items()},
        )


def judge_files(files: CaseFiles, options: GateOptions) -> tuple[GateVerdict, CaseReport]:
    began, posing = time.perf_counter(), _with_side_files(options.problem, files.side)
    with working("gate"):
        reading = read_input(files.problem, posing)
        problem = pose(reading, posing)
        x = as_potential(problem, files.x, posing.reading)
        verdict = judge(problem, x, as_dual(problem, files.eta, posing.reading), options.tolerance)
        shares = blame(verdict) if options.with_figures else None
        summary = summarize(verdict, shares) | {"input": reading.facts}
        figures = page_figures(verdict, shares) if options.with_figures else {}
    own = f"; the case has files for {', '.join(map(flag, files.side))}" if files.side else ""
    posed = [printable(f"input     {reading.summary}{own}"), *term_lines(problem)]
    return verdict, CaseReport(summary, posed, time.perf_counter() - began, figures)


def _with_side_files(options: ProblemOptions, side: dict[str, Input]) -> ProblemOptions:
    if "demand" in side and (options.demand is not None or options.pair is not None):
        raise InputError("--demand and --pair do not apply: the case has a demand file")
    for name in side:
        if getattr(options, name) is not None:
            raise InputError(f"{flag(name)} does not apply: the case has its own file for it")
    return replace(options, **side)  # type: ignore[arg-type]
