"""The gate: their x, the best dual at hand and our rival x go to the checker, which decides."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gmpy2 import mpq

import certify
from certify import Certificate, LimitError, PinVector, Problem, Vector, Verdict, Violation
from certify.internal import Number, decimal, eta_violations, power, primal_value, require_type

from .._core import solve
from .answers import Dual, Potential, Unusable, as_dual, as_potential
from .centring import centre
from .slips import dual_slip, find_slip
from .tolerance import Tolerance
from .verdict import GateVerdict, extend, refusal

_ZERO_OPTIMUM = (
    "the demand is zero, so the optimum is 0 and a relative tolerance allows no error: "
    "only --atol (atol= in Python) can let rounding noise pass"
)


def gate(
    problem: Problem,
    x: Potential,
    eta: Dual = None,
    rtol: Number | None = None,
    atol: Number | None = None,
) -> GateVerdict:
    """Prove that another solver's x is within the tolerance of optimal, or that it is not.

    ``x`` is a list, an array, a dict or Series by vertex name, or the path of a file. ``eta`` is
    optional and only saves us a solve: one value a pin, one list an edge, a dict by (edge, vertex
    name), an edges-by-vertices matrix, or a path. rtol defaults to 1e-6, or 0 with atol alone.

    An x with NaN, infinity or the wrong length is ``rejected``.

    Raises:
        InputError: if a file cannot be read, or x or eta holds something other than numbers.

    >>> problem = certify.Problem([[0, 1, 2]], [1, 1, -2])
    >>> gate(problem, [2.0, 2.0, 0.0]).status, gate(problem, [1.0, 1.0, 0.0]).slip
    ('certified', 'half')
    """
    require_type(problem, Problem, "problem")
    tolerance = Tolerance.of(rtol, atol)
    return judge(problem, as_potential(problem, x), as_dual(problem, eta), tolerance)


def judge(
    problem: Problem, x: Vector | Unusable, eta: PinVector | Unusable | None, tolerance: Tolerance
) -> GateVerdict:
    """The gate, on answers that have been read."""
    if isinstance(x, Unusable):
        violation = Violation(x.condition, None)
        status = "absent" if eta is None else "unchecked"
        return refusal(problem, violation, eta_status=status, notes=(x.reason,))

    rtol, atol = tolerance.rtol, tolerance.atol
    trial = _Trial(problem, x, rtol, atol)
    repaired = _repair(problem, trial.centred.x, eta) if isinstance(eta, PinVector) else eta
    theirs = trial.check(repaired) if isinstance(repaired, PinVector) else None
    if theirs:
        return extend(theirs, eta_status="good")

    verdict, ours = _decide(trial, theirs)
    eta_status, notes = _assess_dual(eta, repaired, theirs, ours, rtol, atol)
    slip = None
    if verdict.status == "rejected" and verdict.lower == 0:
        notes.insert(0, _ZERO_OPTIMUM)
    elif verdict.status == "rejected" and (found := find_slip(verdict)):
        slip = found.name
        notes.insert(0, found.explanation)
    elif verdict.status == "loose":
        notes.insert(0, "our solver could not bound the optimum tightly enough to decide")
    return extend(
        verdict, eta_status=eta_status, slip=slip, notes=tuple(notes), reference=ours.certificate.x
    )


@dataclass
class _Trial:
    """One x and one tolerance, to be checked against better and better evidence."""

    problem: Problem
    given: Vector
    rtol: mpq
    atol: mpq

    def __post_init__(self) -> None:
        self.centred = centre(self.problem, self.given)

    def check(self, eta: PinVector, rival: Vector | None = None) -> Verdict:
        certificate = Certificate(self.centred.x, eta)
        verdict = certify.check(self.problem, certificate, self.rtol, self.atol, rival=rival)
        for violation in verdict.violations:
            if violation.condition != "suboptimal":  # That would blame their x for our mistake.
                raise RuntimeError(f"the gate built a certificate that violates {violation}")
        return self._without_the_nudge(verdict) if self.centred.nudged else verdict

    def _without_the_nudge(self, verdict: Verdict) -> Verdict:
        """The figures of the x given. A pass carries over to it; a rejection must still hold."""
        upper = primal_value(self.problem, self.given)
        if upper > verdict.upper:
            raise RuntimeError("the gate improved the x that it was judging")
        allowed = self.atol + self.rtol * max(0, -upper)
        least = _less(verdict.error_at_least, verdict.upper - upper)
        verdict = replace(
            verdict, upper=upper, gap=upper - verdict.lower, allowed=allowed, error_at_least=least
        )
        if verdict.status != "rejected":
            return verdict
        if verdict.error_at_least > allowed:
            return replace(verdict, violations=(Violation("suboptimal", verdict.error_at_least),))
        return replace(verdict, status="loose", violations=())


def _less(error: mpq | None, amount: mpq) -> mpq | None:
    return None if error is None else max(mpq(0), error - amount)


def _repair(problem: Problem, x: Vector, eta: PinVector) -> PinVector | Unusable:
    def feasible(dual: PinVector) -> bool:
        return next(eta_violations(problem, dual), None) is None

    import hypercert_solver as engine

    try:
        if feasible(eta) or feasible(eta := engine.repair_dual(problem, x, eta)):
            return eta
    except LimitError as error:
        return Unusable("eta_limit", str(error))
    return Unusable("eta_repair", "we could not make it exactly feasible")


def _decide(trial: _Trial, theirs: Verdict | None) -> tuple[Verdict, Verdict]:
    """The verdict on their x, and the one on our own solution that led to it."""
    problem, best = trial.problem, theirs

    def against(ours: Verdict) -> Verdict:
        nonlocal best
        if best is None or mpq(ours.lower) > best.lower:
            best = ours
        return trial.check(best.certificate.eta, ours.certificate.x)

    first = min(power(10, -9), max(trial.rtol / 1000, power(10, -15)) if trial.rtol else 1)
    ours = solve(problem, first).verdict
    if ours.gap is None:
        raise RuntimeError(f"our own solution violates {ours.violations[0]}")
    verdict, stalled = against(ours), not ours
    for rtol in _tighter(verdict):
        if verdict.status != "loose":
            break
        if stalled and rtol is not None:
            continue
        try:
            tighter = solve(problem, rtol, exact=rtol is None).verdict
            if tighter.gap is not None and tighter.gap < ours.gap:
                verdict, ours = against(tighter), tighter
        except LimitError:
            continue
        stalled |= rtol is not None and not tighter
    return verdict, ours


def _tighter(verdict: Verdict) -> Iterator[mpq | None]:
    """Tolerances for our next solves. None is the exact optimum, which settles even a tie."""
    yield from (power(10, -20), power(10, -40), None)
    share = verdict.allowed / -verdict.lower if verdict.allowed and verdict.lower else 1
    yield from (min(share, 1) * power(10, -digits) for digits in (50, 100, 400))


def _assess_dual(
    given: PinVector | Unusable | None,
    repaired: PinVector | Unusable | None,
    theirs: Verdict | None,
    ours: Verdict,
    rtol: mpq,
    atol: mpq,
) -> tuple[str, list[str]]:
    """Whether their η would have proved an optimal x, and if not, why."""
    if isinstance(repaired, Unusable):
        return "unusable", [f"eta is unusable, so ours stands in: {repaired.reason}"]
    if theirs is None or not isinstance(given, PinVector):
        return "absent", []
    if mpq(ours.lower) - theirs.lower <= atol + rtol * max(0, -mpq(ours.upper)):
        return "good", []
    bound = decimal(theirs.lower, 9, up=False)
    note = f"eta is too weak, so ours stands in: repaired, it proves only optimum >= {bound}"
    return "weak", [note + dual_slip(given, ours.certificate)]
