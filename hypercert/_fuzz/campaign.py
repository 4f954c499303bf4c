"""A campaign: put problems to a solver, judge each answer fairly, and shrink the first failure."""

import math
import time
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np
from gmpy2 import mpq

from certify import Problem, Vector
from certify.internal import power, spreads, sums

from .._core import solve
from .._gate import Claim, GateVerdict, Tolerance, Unusable, headline, judge, references
from .replies import Failure
from .shrinking import Scope, shrink
from .targets import Target

_KIND_OF_X = {"x_finite": "nan", "x_length": "malformed"}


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

    def __post_init__(self) -> None:
        # Our first solve after installation compiles kernels. A solver that calls ours must not
        # be timed on that.
        solve(Problem([[0, 1, 2], [1, 2, 3]], [1, 0, 0, -1]))

    def attempt(self, problem: Problem, seconds: float | None = None) -> Finding | float:
        """A finding, or for an answer that passes, how near it came to failing."""
        self.target.prepare()
        start = time.monotonic()
        reply = self.target.call(problem, seconds or self.timeout)
        if isinstance(reply, Failure):
            return Finding(problem, reply.kind, reply.message, reply.output)
        self.slowest = max(self.slowest, time.monotonic() - start)
        verdict = judge(problem, reply.x, reply.eta, self.tolerance)
        if verdict.status == "rejected" and not self._excused(verdict, reply.x):
            kind = _KIND_OF_X.get(verdict.violations[0].condition, "wrong")
            x = reply.x if isinstance(reply.x, Vector) else None
            return Finding(problem, kind, headline(verdict), verdict=verdict, x=x)
        self.remarks["undecided"] += verdict.status == "loose"
        self.remarks["excused"] += verdict.status == "rejected"
        self.remarks["weak_eta"] += "eta" in verdict.at_fault
        self.worst = max(self.worst, verdict.relative_error_at_most or 0)
        error = verdict.gap if verdict.error_at_least is None else verdict.error_at_least
        if not (verdict and error and verdict.allowed):
            return -50.0
        return math.log10(max(float(error / verdict.allowed), 1e-50))

    def _excused(self, verdict: GateVerdict, x: Vector | Unusable) -> bool:
        """Whether the error is no more than a correct floating-point solver must be allowed."""
        if isinstance(x, Unusable) or verdict._witness is None:
            return False
        problem, tolerance, optimum = verdict.problem, self.tolerance, verdict.reference
        no_scale = not (verdict._yardstick.at_least or tolerance.atol)
        stand_in = _stand_in_optimum(problem, optimum) if no_scale else None
        eased = replace(tolerance, atol=tolerance.atol + rounding_allowance(problem, optimum))
        rulings = (
            Claim(problem, x, eased).rule(witness, stand_in)
            for witness in chain([verdict._witness], references(problem, eased))
        )
        return next((bool(found) for found in rulings if found.status != "loose"), False)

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


def _without_chance_slip(small: Finding, first: Finding) -> Finding:
    """On one edge, every wrong x is some multiple of the right one. That is no slip."""
    verdict = small.verdict
    if verdict is None or first.verdict is None or verdict.slip in (None, first.verdict.slip):
        return small
    return replace(small, verdict=replace(verdict, slip=None, notes=verdict.notes[1:]))


def rounding_allowance(problem: Problem, optimum: Vector) -> mpq:
    """The most that P can rise if each entry of x* moves by 2⁻⁵⁰ of the largest: a few ulps."""
    step = max(map(abs, optimum), default=0) * power(2, -50)
    graph, weights = problem.hypergraph, problem.weights
    flows = weights.numerators * spreads(graph, optimum).numerators
    unit = mpq(1, weights.denominator * optimum.denominator)
    # From the gap's terms: each range moves by at most 2·step, and so does each pin's slack.
    rise = 4 * step * unit * flows.sum() + step * step * (
        2 * sum(weights) + sum(problem.total_mass) / mpq(2)
    )
    # A vertex that leaves its bound pays for the force that held it there.
    through = sums(graph.pins, flows[graph.pin_edge], graph.n)
    for v in np.flatnonzero(problem.bounded & ~problem.fixed).tolist():
        own = problem.demand[v] - problem.total_mass[v] * optimum[v]
        rise += step * (abs(own) + unit * through[v])
    return rise


def _stand_in_optimum(problem: Problem, optimum: Vector) -> mpq:
    """A size for an optimum of 0: that of a unit demand, or of the problem's own numbers."""
    least_weight = min([mpq(1), *problem.weights])
    if not problem.general:
        return 1 / least_weight
    height = max(map(abs, optimum), default=0)
    stiffness = sum(problem.hypergraph.degrees) + sum(problem.total_mass)
    force = max([1, *map(abs, problem.demand)])
    return stiffness * height**2 + force**2 / least_weight
