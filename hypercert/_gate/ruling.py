"""From certificates to the verdict on another solver's x. Nothing here solves.

A certificate may be for any point y. Its η bounds OPT from below and its y from above, so
P(x) − P(y) ≤ the error of x ≤ P(x) + D(η). Its gap bounds the yardstick, and its bars bound x*.
"""

from dataclasses import replace
from functools import cached_property

from gmpy2 import mpq

from certify import Certificate, Problem, Vector, Verdict, Violation
from certify.internal import (
    Yardstick,
    inner,
    primal_value,
    require_bars_apply,
    x_error,
    yardstick_of,
)

from .centring import centre
from .clipping import clip
from .cuts import is_cut, is_set
from .findings import Findings, Location
from .tolerance import Tolerance
from .vertex_errors import vertex_errors, worst_vertex


class Claim:
    """That x is within a tolerance of optimal and, if there is a ``value``, that this is P(x)."""

    def __init__(
        self, problem: Problem, x: Vector, tolerance: Tolerance, value: mpq | None = None
    ) -> None:
        if tolerance.xtol is not None:
            require_bars_apply(problem)
        self.problem, self.x, self.tolerance, self.value = problem, x, tolerance, value
        self.clipped = clip(problem, x)
        self.is_cut = is_cut(problem) and is_set(x)

    @cached_property
    def objective(self) -> mpq:
        return primal_value(self.problem, self.clipped.x)

    @cached_property
    def centred(self) -> Vector:
        """The clipped x as a certificate must hold it. No figure of the verdict depends on it."""
        return centre(self.problem, self.clipped.x).x

    def locate(self, witness: Verdict) -> Location | None:
        """How far x, as it was given, is from the minimizers, if the certificate has bars."""
        _require_sound(witness)
        if witness.enclosure is None:
            return None
        xtol = self.tolerance.xtol
        error = x_error(self.problem, self.x, witness.enclosure, any_constant=True)
        near: bool | None = xtol is None or (error.at_most is not None and error.at_most <= xtol)
        if not near and error.at_least <= xtol:
            near = None
        errors = vertex_errors(self.x, witness)
        vertex = worst_vertex(self.problem, errors, error, near is False)
        return Location(witness, error, errors, vertex, near)

    def rule(
        self, witness: Verdict, location: Location | None = None, stand_in: mpq | None = None
    ) -> Findings:
        """What the certificates prove about x.

        Args:
            witness: the checker's verdict on the certificate that bounds the optimum.
            location: what ``locate`` made of that one, or of another.
            stand_in: a yardstick to use in place of the energy at the optimum.
        """
        _require_sound(witness)
        tolerance = self.tolerance
        scale = yardstick_of(witness) if stand_in is None else Yardstick(stand_in, stand_in)
        least = max(mpq(0), self.objective - witness.upper)
        most = self.objective - witness.lower
        tests: list[bool | None] = []
        violations: list[Violation] = []

        overshoot = None
        if tolerance.tests_bounds:
            # A set that lacks a source is no cut, however weak the edges there are.
            slack = (mpq(0), mpq(0)) if self.is_cut else (tolerance.bound_tol, tolerance.atol)
            tests.append(self.clipped.within(*slack, scale))
            if tests[-1] is False:
                overshoot = self.clipped.overshoot(*slack, scale)
                violations += overshoot.violations
        near = tolerance.xtol is None or (location and location.near)
        if location is not None and near is False:
            violations.append(Violation("x_error", location.error.at_least, vertex=location.vertex))
        if tolerance.tests_objective:
            tests.append(scale.allows(least, most, tolerance.rtol, tolerance.atol))
            if tests[-1] is False:
                violations.append(Violation("suboptimal", least))
        violations += self._value_violations

        allowed = tolerance.atol + tolerance.rtol * scale.at_least
        verdict = replace(
            witness,
            status="rejected" if violations else "certified" if near and all(tests) else "loose",
            upper=self.objective,
            gap=most,
            allowed=allowed if tolerance.tests_objective else None,
            violations=tuple(violations),
            error_at_least=least,
            certificate=self._certificate(witness, location),
            enclosure=None if location is None else location.witness.enclosure,
            x_error=None if location is None else location.error,
            xtol=tolerance.xtol,
        )
        return Findings._of(
            verdict,
            claimed=self.value,
            _witness=witness,
            _location=location,
            _yardstick=scale,
            _clipped=self.clipped,
            _overshoot=overshoot,
            _is_cut=self.is_cut,
            _vague=None in tests and not violations,
        )

    @cached_property
    def _value_violations(self) -> list[Violation]:
        """Of the x given. A sum in floats errs by a share of its terms, even if they cancel."""
        if self.value is None:
            return []
        demand, x = self.problem.demand, self.x
        own = primal_value(self.problem, x) if self.clipped.move.bits else self.objective
        load, size = (Vector(abs(v.numerators), v.denominator) for v in (demand, x))
        terms = own + inner(demand, x) + inner(load, size)
        if abs(self.value - own) <= self.tolerance.atol + self.tolerance.rtol * terms:
            return []
        return [Violation("value", self.value - own)]

    def _certificate(self, witness: Verdict, location: Location | None) -> Certificate:
        """For x itself. Bars that have anchors hold only beside the y that they were made for."""
        bars = None
        if location is not None and self.tolerance.xtol is not None:
            bars = location.witness.certificate.bars
        if bars is not None and len(bars.anchors):
            bars = None
        return Certificate(self.centred, witness.certificate.eta, bars=bars)


def _require_sound(witness: Verdict) -> None:
    if witness.violations:
        raise RuntimeError(f"the gate relied on a certificate with {witness.violations[0]}")
