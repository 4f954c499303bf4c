"""The η that a solver gives. It can save us a solve, and cannot fail a good x."""

from collections.abc import Iterable, Iterator

import numpy as np
from gmpy2 import mpq

import certify
from certify import Certificate, LimitError, PinVector, Problem, Vector, Verdict
from certify.internal import decimal, eta_violations, yardstick_of

from .._core import shielded
from .answers import Unusable
from .slips import dual_slip
from .tolerance import Tolerance

_GAP_ROUNDING = mpq(1, 10**8)  # The checker's gap is above the exact one by less than this share.
_WHOLE = 2**64


def repaired(problem: Problem, x: Vector, eta: PinVector) -> PinVector | Unusable:
    """A feasible η near the one given."""
    import hypercert_solver as engine

    def attempts() -> Iterator[PinVector]:
        yield eta
        yield (balanced := engine.repair_dual(problem, x, eta))
        yield from _within_capacities(problem, balanced)

    try:
        with shielded():
            for attempt in attempts():
                if next(eta_violations(problem, attempt), None) is None:
                    return attempt
    except LimitError as error:
        return Unusable("eta_limit", str(error))
    return Unusable("eta_repair", "we could not make it exactly feasible")


def _within_capacities(problem: Problem, eta: PinVector) -> Iterator[PinVector]:
    """η scaled down on the overloaded edges; and then on all alike, which keeps a flow a flow."""
    factors = np.full(problem.m, _WHOLE, dtype=object)
    for violation in eta_violations(problem, eta):
        if violation.condition == "eta_capacity" and (e := violation.edge) is not None:
            capacity = problem.weights[e]
            factors[e] = int(_WHOLE * capacity / (capacity + violation.residual))
    for factor in (factors[eta.edge], factors.min(initial=_WHOLE)):
        values = Vector(eta.value.numerators * factor, eta.value.denominator * _WHOLE)
        yield PinVector(eta.edge, eta.vertex, values)


def assess(
    given: PinVector, feasible: PinVector, references: Iterable[Verdict], tolerance: Tolerance
) -> tuple[str, list[str]]:
    """Whether their η would have proved an optimal x, and if not, why.

    It is good if it proves our x, which is no better than an optimal one. It is weak if our own
    lower bound is too far above its. Between the two, we solve more finely.
    """
    rtol, atol = tolerance.rtol, tolerance.atol
    for ours in references:
        theirs = certify.check(ours.problem, Certificate(ours.certificate.x, feasible), rtol, atol)
        gap = mpq(theirs.gap)  # An optimal x lowers it by at most our own.
        good = yardstick_of(ours).allows(gap * (1 - _GAP_ROUNDING) - ours.gap, gap, rtol, atol)
        if good:
            return "good", []
        if good is False or ours.gap == 0:
            bound = decimal(mpq(theirs.lower), 9, up=False)
            note = (
                f"eta is too weak, so ours stands in: repaired, it proves only optimum >= {bound}"
            )
            return "weak", [note + dual_slip(given, ours.certificate)]
    return "unchecked", ["we could not bound the optimum tightly enough to judge eta"]
