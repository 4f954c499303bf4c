"""The usual slips of convention. Each is named only once the checker confirms the correction."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

import certify
from certify import Certificate, Hypergraph, LimitError, PinVector, Problem, Vector, Verdict, exact
from certify.internal import Integers, decimal, ranges

from .._core import solve

_CLOSE = mpq(1, 1000)  # A correction must leave at most this share of the error, and of OPT.
_NO_HALF = "the energy is sum w R^2, without our factor 1/2"
_QUARTER = "the energy is 1/4 sum w R^2, or the demand counts twice"
_SIGN = "the objective has +<s, x> for our -<s, x>"
_FACTORS = {
    mpq(-1): ("sign", f"x has the opposite sign, as when {_SIGN}"),
    mpq(2): ("half", f"x is too small by a factor of 2, as when {_NO_HALF}"),
    mpq(1, 2): ("double", f"x is too large by a factor of 2, as when {_QUARTER}"),
    mpq(-2): ("sign", "x has the opposite sign, and is too small by a factor of 2"),
    mpq(-1, 2): ("sign", "x has the opposite sign, and is too large by a factor of 2"),
}


@dataclass(frozen=True)
class Slip:
    name: str
    explanation: str


def find_slip(verdict: Verdict) -> Slip | None:
    """What simple mistake accounts for nearly all the error of a rejected x, if any does."""
    problem, x = verdict.problem, verdict.certificate.x
    graph, square = problem.hypergraph, x.denominator**2
    spread, degrees = ranges(graph, x), graph.degrees
    edges = _dot(problem.weights, spread * spread) / square
    ground = problem.lam * _dot(degrees, x.numerators * x.numerators) / square
    work = _dot(problem.demand, x.numerators) / x.denominator
    if not work or not edges + ground:
        return None
    try:
        # At an optimum, work = edges + ground. A slip upsets that by its own factor.
        slip = _rescaled(verdict, work / (edges + ground))
        if slip is None and ground and edges:
            slip = _other_energy(verdict, (work - ground) / edges)
    except LimitError:
        return None
    return slip


def _dot(vector: Vector, values: Integers) -> mpq:
    return mpq(np.dot(vector.numerators, values), vector.denominator)


def _near(value: mpq, target: mpq) -> bool:
    return abs(value / target - 1) < mpq(1, 50)


def _rescaled(verdict: Verdict, best: mpq) -> Slip | None:
    if _near(best, mpq(1)):
        return None
    x, eta = verdict.certificate.x, verdict.certificate.eta
    for factor in [*(f for f in _FACTORS if _near(best, f)), exact(decimal(best, 6, up=True))]:
        scaled = Vector(x.numerators * int(factor.numerator), x.denominator * factor.denominator)
        corrected = certify.check(verdict.problem, Certificate(scaled, eta))
        if _accounts_for(verdict, corrected):
            name, cause = _FACTORS.get(factor, ("scale", "x has the wrong scale"))
            times = decimal(factor, 6, up=True)
            return Slip(name, f"{cause}: {times} * x is {_within(corrected)}")
    return None


def _other_energy(verdict: Verdict, ratio: mpq) -> Slip | None:
    """For λ > 0, another factor on the edges alone gives an x that is no multiple of ours."""
    problem, graph = verdict.problem, verdict.problem.hypergraph
    for factor, name, cause in ((mpq(2), "half", _NO_HALF), (mpq(1, 2), "double", _QUARTER)):
        if _near(ratio, factor):
            weights = Vector(graph.weights.numerators, graph.weights.denominator / factor)
            theirs = Hypergraph.from_arrays(graph.n, graph.starts, graph.pins, weights)
            other = Problem(theirs, problem.demand, lam=problem.lam / factor)
            eta = solve(other).certificate.eta
            corrected = certify.check(other, Certificate(verdict.certificate.x, eta))
            if _accounts_for(verdict, corrected):
                cause = cause.partition(", or")[0]
                return Slip(
                    name,
                    f"the energy is off by a factor of 2: if {cause}, x is {_within(corrected)}",
                )
    return None


def _accounts_for(rejected: Verdict, corrected: Verdict) -> bool:
    return corrected.gap <= _CLOSE * min(mpq(rejected.error_at_least), -mpq(corrected.upper))


def _within(verdict: Verdict) -> str:
    if verdict.gap == 0:
        return "exactly optimal"
    return f"within {decimal(verdict.gap / -mpq(verdict.upper), 2, up=True)} of optimal"


def dual_slip(theirs: PinVector, ours: Certificate) -> str:
    """A hint on a weak η. ⟨Bη, x*⟩ is the same for every optimal η, so it shows a wrong factor."""

    def work(eta: PinVector) -> mpq:
        return _dot(eta.value, ours.x.numerators[eta.vertex])

    if right := work(ours.eta):
        for factor in _FACTORS:
            if _near(work(theirs) / right, factor):
                return f"; it looks like {decimal(factor, 2, up=True)} times a right one"
    return ""
