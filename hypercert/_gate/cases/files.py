"""The gate on the files of one case."""

import time
from dataclasses import dataclass, field, replace

from certify import InputError, Vector
from certify.internal import FilePath

from ..._core import ProblemOptions, term_lines
from ..._io import Input, snapshot
from ..._read_options import flag
from ..._show import printable, working
from ..answers import Answer, Unusable, as_potential, as_set, as_value, read_value
from ..blame import blame
from ..currents import as_dual
from ..judging import judge
from ..question import write_proof
from ..reports import CaseReport, page_figures
from ..summary import summarize
from ..tolerance import Tolerance
from ..verdict import GateVerdict
from .posing import Terminals, pose_case


@dataclass(frozen=True)
class GateOptions:
    """All that a case's report depends on, besides its own files."""

    problem: ProblemOptions
    tolerance: Tolerance
    with_figures: bool = False
    terminals: Terminals = field(default_factory=Terminals)
    value: str | None = None  # as typed

    def with_files_read(self) -> "GateOptions":
        return replace(self, problem=self.problem.with_files_read())


@dataclass(frozen=True)
class CaseFiles:
    """``side`` has the case's own files for flags such as --demand, by the flag's field."""

    problem: Input
    x: Input
    eta: Input | None = None
    side: dict[str, Input] = field(default_factory=dict)
    value: Input | None = None
    is_set: bool = False  # whether the file of x lists the vertices of a set

    def read(self) -> "CaseFiles":
        """A copy that holds the files' bytes, with which judging opens nothing."""
        return replace(
            self,
            problem=snapshot(self.problem),
            x=snapshot(self.x),
            eta=None if self.eta is None else snapshot(self.eta),
            side={name: snapshot(file) for name, file in self.side.items()},
            value=None if self.value is None else snapshot(self.value),
        )


def judge_files(
    files: CaseFiles, options: GateOptions, proof: FilePath | None = None
) -> tuple[GateVerdict, CaseReport]:
    began, posing = time.perf_counter(), _with_side_files(options.problem, files.side)
    with working("gate"):
        reading, posed = pose_case(files.problem, posing, options.terminals, files.is_set)
        problem, how = posed.problem, posing.reading
        answer = Answer(
            (as_set if files.is_set else as_potential)(problem, files.x, how),
            as_dual(problem, files.eta, how),
            as_value(options.value) if files.value is None else read_value(files.value, how),
        )
        verdict = judge(problem, answer, options.tolerance)
        posed.require_finite(verdict._witness)
        if isinstance(answer.x, Vector) and (edge := posed.uncuttable_edge(answer.x)) is not None:
            # Its figures would be those of the weight that stands for infinity.
            cause = Unusable("x_finite", f"the set cuts edge {edge}, whose capacity is infinite")
            verdict = judge(problem, replace(answer, x=cause), options.tolerance)
        if proof is not None:
            write_proof(proof, posed, options.tolerance, verdict)
        shares = blame(verdict) if options.with_figures else None
        summary = summarize(verdict, shares) | {"input": reading.facts}
        figures = page_figures(verdict, shares) if options.with_figures else {}
    own = f"; the case has files for {', '.join(map(flag, files.side))}" if files.side else ""
    lines = [printable(f"input     {reading.summary}{own}"), *term_lines(problem)]
    return verdict, CaseReport(summary, lines, time.perf_counter() - began, figures)


def _with_side_files(options: ProblemOptions, side: dict[str, Input]) -> ProblemOptions:
    if "demand" in side and (options.demand is not None or options.pair is not None):
        raise InputError("--demand and --pair do not apply: the case has a demand file")
    for name in side:
        if getattr(options, name) is not None:
            raise InputError(f"{flag(name)} does not apply: the case has its own file for it")
    return replace(options, **side)  # type: ignore[arg-type]
