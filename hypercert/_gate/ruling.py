"""From a certificate to the verdict on another solver's x. Nothing here solves.

The certificate may be for any point y. Its η bounds OPT from below and its y from above, so
P(x) − P(y) ≤ the error of x ≤ P(x) + D(η), and its gap bounds the yardstick.
"""

from dataclasses import replace
from functools import cached_property

from gmpy2 import mpq

from certify import Certificate, Problem, Vector, Verdict, Violation
from certify.internal import Yardstick, primal_value, yardstick

from .centring import centre
from .clipping import clip
from .findings import Findings
from .tolerance import Tolerance


class Claim:
    """That x is within a tolerance of optimal."""

    def __init__(self, problem: Problem, x: Vector, tolerance: Tolerance) -> None:
        self.problem, self.x, self.tolerance = problem, x, tolerance
        self.clipped = clip(problem, x)

    @cached_property
    def objective(self) -> mpq:
        return primal_value(self.problem, self.clipped.x)

    @cached_property
    def centred(self) -> Vector:
        """The clipped x as a certificate must hold it. No figure of the verdict depends on it."""
        return centre(self.problem, self.clipped.x).x

    def rule(self, witness: Verdict, stand_in: mpq | None = None) -> Findings:
        """What a certificate that the checker has accepted proves about x.

        Args:
            witness: the checker's verdict on that certificate.
            stand_in: a yardstick to use in place of the energy at the optimum.
        """
        if witness.violations:
            raise RuntimeError(f"the gate relied on a certificate with {witness.violations[0]}")
        rtol, atol, bound_tol = self.tolerance.rtol, self.tolerance.atol, self.tolerance.bound_tol
        scale = yardstick(witness) if stand_in is None else Yardstick(stand_in, stand_in)
        least = max(mpq(0), self.objective - witness.upper)
        most = self.objective - witness.lower

        violations: list[Violation] = []
        overshoot = None
        if (in_bounds := self.clipped.within(bound_tol, atol, scale)) is False:
            overshoot = self.clipped.overshoot(bound_tol, atol, scale)
            violations += overshoot.violations
        if (optimal := scale.allows(least, most, rtol, atol)) is False:
            violations.append(Violation("suboptimal", least))

        passed = in_bounds and optimal
        verdict = replace(
            witness,
            status="rejected" if violations else "certified" if passed else "loose",
            upper=self.objective,
            gap=most,
            allowed=atol + rtol * scale.at_least,
            violations=tuple(violations),
            error_at_least=least,
            certificate=Certificate(self.centred, witness.certificate.eta),
        )
        return Findings.of(
            verdict, _witness=witness, _yardstick=scale, _clipped=self.clipped, _overshoot=overshoot
        )
