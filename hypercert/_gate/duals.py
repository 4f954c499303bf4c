"""The η that a solver gives, or that x itself suggests. Neither can fail a good x."""

from collections.abc import Iterable
from dataclasses import replace

from gmpy2 import mpq

import certify
from certify import Certificate, LimitError, PinVector, Problem, Vector, Verdict
from certify.internal import decimal, eta_violations

from .._core import shielded
from .answers import Unusable
from .slips import dual_slip
from .trial import Tolerance, Trial

_GAP_ROUNDING = mpq(1, 10**8)  # The checker's gap is above the exact one by less than this share.


def repaired(problem: Problem, x: Vector, eta: PinVector) -> PinVector | Unusable:
    """A feasible η near the one given."""
    import hypercert_solver as engine

    def feasible(dual: PinVector) -> bool:
        return next(eta_violations(problem, dual), None) is None

    try:
        with shielded():
            if feasible(eta) or feasible(eta := engine.repair_dual(problem, x, eta)):
                return eta
    except LimitError as error:
        return Unusable("eta_limit", str(error))
    return Unusable("eta_repair", "we could not make it exactly feasible")


def proved_without_solving(trial: Trial) -> Verdict | None:
    """A pass, if the flows that x drives along the edges of a plain graph are enough for one."""
    import hypercert_solver as engine

    try:
        with shielded():
            eta = engine.dual_for(trial.problem, trial.given)
        verdict = None if eta is None else trial.try_dual(eta)
    except LimitError:
        return None
    # Callers who give no η count on a number here, and 0 needs no rival.
    return replace(verdict, error_at_least=mpq(0)) if verdict else None


def assess(
    given: PinVector, feasible: PinVector, references: Iterable[Verdict], tolerance: Tolerance
) -> tuple[str, list[str]]:
    """Whether their η would have proved an optimal x, and if not, why.

    It is good if it proves our x, which is no better than an optimal one. It is weak if our own
    lower bound is too far above its. Between the two, we solve more finely.
    """
    for ours in references:
        certificate = Certificate(ours.certificate.x, feasible)
        theirs = certify.check(ours.problem, certificate, tolerance.rtol, tolerance.atol)
        if theirs:
            return "good", []
        # An optimal x lowers the gap by at most ours, and raises the allowance by rtol times that.
        least_gap = mpq(theirs.gap) * (1 - _GAP_ROUNDING) - mpq(ours.gap) * (1 + tolerance.rtol)
        if ours.gap == 0 or least_gap > theirs.allowed:
            bound = decimal(mpq(theirs.lower), 9, up=False)
            note = (
                f"eta is too weak, so ours stands in: repaired, it proves only optimum >= {bound}"
            )
            return "weak", [note + dual_slip(given, ours.certificate)]
    return "unchecked", ["we could not bound the optimum tightly enough to judge eta"]
