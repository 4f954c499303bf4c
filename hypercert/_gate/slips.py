"""The usual slips of convention. Each is named only once the checker confirms the correction."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Certificate, LimitError, PinVector, Problem, Vector, Verdict, exact
from certify.internal import Integers, decimal, edge_energy

from .._core import solve
from .findings import Findings
from .ruling import Claim
from .tolerance import Tolerance

_CLOSE = mpq(1, 1000)  # A correction leaves at most this share of the error and the yardstick.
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


def find_slip(rejected: Verdict, claim: Claim, ours: Verdict) -> Slip | None:
    """What simple mistake accounts for nearly all the error of a rejected x, if any does."""
    try:
        if claim.problem.cost == "linear":
            return _other_side(claim, ours)
        return _rescaled(rejected, claim, ours) or _other_energy(rejected, claim, ours)
    except LimitError:
        return None


def _other_side(claim: Claim, ours: Verdict) -> Slip | None:
    if not claim.is_cut:
        return None
    rest = Vector(claim.x.denominator - claim.x.numerators, claim.x.denominator)
    if Claim(claim.problem, rest, Tolerance.of()).rule(ours):
        return Slip("complement", "the other vertices are a right set: give the source's side")
    return None


def _dot(vector: Vector, values: Integers) -> mpq:
    return mpq(np.dot(vector.numerators, values), vector.denominator)


def _work(eta: PinVector, x: Vector) -> mpq:
    """⟨Bη, x⟩. It is the same for every optimal η and x, so it shows a wrong factor in either."""
    return _dot(eta.value, x.numerators[eta.vertex]) / x.denominator


def _near(value: mpq, target: mpq) -> bool:
    return abs(value / target - 1) < mpq(1, 50)


def _rescaled(rejected: Verdict, claim: Claim, ours: Verdict) -> Slip | None:
    problem, x, right = claim.problem, claim.x, ours.certificate

    def along_ours(y: Vector) -> mpq:
        products = right.x.numerators * y.numerators
        at_masses = _dot(problem.total_mass, products) / (right.x.denominator * y.denominator)
        return _work(right.eta, y) + at_masses

    theirs = along_ours(x)
    if not theirs or not (best := along_ours(right.x) / theirs) or _near(best, mpq(1)):
        return None
    for factor in [*(f for f in _FACTORS if _near(best, f)), _to_seven_digits(best)]:
        scaled = Vector(x.numerators * int(factor.numerator), x.denominator * factor.denominator)
        corrected = Claim(problem, scaled, claim.tolerance).rule(ours)
        if corrected._overshoot is None and _accounts_for(rejected, corrected):
            name, cause = _FACTORS.get(factor, ("scale", "x has the wrong scale"))
            times = decimal(factor, 7, up=True)
            return Slip(name, f"{cause}: {times} * x {_quality(corrected)}")
    return None


def _to_seven_digits(value: mpq) -> mpq:
    below, above = (exact(decimal(value, 7, up=up)) for up in (False, True))
    return below if value - below < above - value else above


def _other_energy(rejected: Verdict, claim: Claim, ours: Verdict) -> Slip | None:
    """With masses or bounds, another factor on the edges gives no multiple of our x."""
    problem, x, rival = claim.problem, claim.clipped.x, ours.certificate.x
    if problem.floating.all():
        return None
    error = mpq(rejected.error_at_least)
    saved = edge_energy(problem, rival) - edge_energy(problem, x)
    for factor, name, cause in ((mpq(2), "half", _NO_HALF), (mpq(1, 2), "double", _QUARTER)):
        # There x must beat ours, and by about as much as it loses here. This spares most solves.
        if error < (factor - 1) * saved < 100 * error:
            other = _with_heavier_edges(problem, factor)
            corrected = Claim(other, x, claim.tolerance).rule(solve(other).verdict)
            if _accounts_for(rejected, corrected):
                condition = f"if {cause.partition(', or')[0]}, x {_quality(corrected)}"
                return Slip(name, f"the energy is off by a factor of 2: {condition}")
    return None


def _with_heavier_edges(problem: Problem, factor: mpq) -> Problem:
    graph = problem.hypergraph
    weights = Vector(graph.weights.numerators, graph.weights.denominator / factor)
    return Problem.replace(problem, edges=graph.with_weights(weights), lam=problem.lam / factor)


def _accounts_for(rejected: Verdict, corrected: Findings) -> bool:
    return corrected.gap <= _CLOSE * min(
        mpq(rejected.error_at_least), corrected._yardstick.at_least
    )


def _quality(verdict: Findings) -> str:
    if verdict.gap == 0:
        return "is exactly optimal"
    return f"has a relative error of at most {decimal(verdict.relative_error_at_most, 2, up=True)}"


def dual_slip(theirs: PinVector, ours: Certificate) -> str:
    """A hint on a weak η."""
    if right := _work(ours.eta, ours.x):
        for factor in _FACTORS:
            if _near(_work(theirs, ours.x) / right, factor):
                return f"; it looks like {decimal(factor, 2, up=True)} times a right one"
    return ""
