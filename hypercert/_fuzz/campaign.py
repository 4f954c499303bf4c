"""A campaign: put problems to a solver, judge each answer fairly, and shrink the first failure."""

import math
import time
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache

from gmpy2 import mpq

from certify import Hypergraph, Problem, Vector

from .._core import solve
from .._gate import GateVerdict, Tolerance, headline, judge
from .excuses import excused
from .replies import Failure
from .shrinking import Scope, shrink
from .targets import Target


@dataclass(frozen=True)
class Finding:
    """``kind`` is "wrong", "nan", "malformed", "crash" or "hang"."""

    problem: Problem
    kind: str
    message: str
    output: str = ""
    verdict: GateVerdict | None = None
    x: Vector | None = None


@dataclass
class Campaign:
    """One solver at one tolerance. ``remarks`` counts the oddities of answers that passed."""

    target: Target
    tolerance: Tolerance
    timeout: float
    remarks: Counter[str] = field(default_factory=Counter)
    worst: mpq = field(default_factory=mpq)  # at least the relative error of any that passed
    slowest: float = 0

    def attempt(self, problem: Problem, seconds: float | None = None) -> Finding | float:
        """A finding, or for an answer that passes, how near it came to failing."""
        _warm_up(problem.cost, problem.hypergraph.counted)
        self.target.prepare()
        start = time.monotonic()
        reply = self.target.call(problem, seconds or self.timeout)
        if isinstance(reply, Failure):
            return Finding(problem, reply.kind, reply.message, reply.output)
        self.slowest = max(self.slowest, time.monotonic() - start)
        verdict = judge(problem, reply, self.tolerance)
        if verdict.status == "rejected" and not excused(verdict, reply, self.tolerance):
            kind = "wrong"
            if verdict.gap is None:
                kind = "malformed" if verdict.violations[0].condition == "x_length" else "nan"
            x = reply.x if isinstance(reply.x, Vector) else None
            return Finding(problem, kind, headline(verdict), verdict=verdict, x=x)
        self.remarks["undecided"] += verdict.status == "loose"
        self.remarks["excused"] += verdict.status == "rejected"
        self.remarks["weak_eta"] += "eta" in verdict.at_fault
        self.worst = max(self.worst, verdict.relative_error_at_most or 0)
        error = verdict.gap if verdict.error_at_least is None else verdict.error_at_least
        pairs = ((error, verdict.allowed), (verdict.x_error_at_least, verdict.xtol))
        shares = [float(used / allowed) for used, allowed in pairs if verdict and used and allowed]
        return math.log10(max([*shares, 1e-50]))

    def minimize(self, finding: Finding, scope: Scope) -> tuple[Finding, bool]:
        """The smallest failure of the same kind, and whether it came again in a fresh process."""
        # Waiting out the whole timeout at every step would take minutes.
        seconds = min(self.timeout, 1 + 2 * self.slowest)
        scratch = Campaign(self.target, self.tolerance, self.timeout)

        def again(problem: Problem, seconds: float | None = None) -> Finding | None:
            result = scratch.attempt(problem, seconds)
            return result if isinstance(result, Finding) and result.kind == finding.kind else None

        hurry = seconds if finding.kind == "hang" else None
        smallest = shrink(finding.problem, lambda p: again(p, hurry) is not None, scope)
        for problem in (smallest, finding.problem):
            self.target.close()
            if confirmed := again(problem):
                return _without_chance_slip(confirmed, finding), True
        return finding, False


@cache
def _warm_up(cost: str, counted: bool) -> None:
    """Our first solve of a kind compiles kernels. A solver that calls ours is not timed on that."""
    graph = Hypergraph(5, [[0, 1, 2, 3], [1, 2, 3, 4]]).with_split("star" if counted else 1)
    solve(Problem(graph, [2, 0, 0, 0, -2], lam=int(cost == "linear"), cost=cost))


def _without_chance_slip(small: Finding, first: Finding) -> Finding:
    """On one edge, every wrong x is some multiple of the right one. That is no slip."""
    verdict = small.verdict
    if verdict is None or first.verdict is None or verdict.slip in (None, first.verdict.slip):
        return small
    return replace(small, verdict=replace(verdict, slip=None, notes=verdict.notes[1:]))
