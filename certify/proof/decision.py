"""The one checking path."""

from typing import Any

from gmpy2 import mpq

from ..model import (
    Certificate,
    MalformedError,
    Problem,
    SupportCertificate,
    Vector,
    as_vector,
    exact,
    require_type,
)
from .conditions import (
    Violation,
    eta_violations,
    require_affordable,
    require_fit,
    require_in_range,
    x_violations,
)
from .objective import dual_terms, enclosures, primal_value
from .support_flow import support_value, support_violations
from .verdict import SupportVerdict, Verdict


def tolerances(rtol: Any, atol: Any, default_rtol: str = "1e-9") -> tuple[mpq, mpq]:
    """Exact (rtol, atol). Giving atol alone sets rtol to 0."""
    if rtol is None:
        rtol = default_rtol if atol is None else 0
    rtol, atol = exact(rtol, "rtol"), exact(0 if atol is None else atol, "atol")
    if rtol < 0 or atol < 0:
        raise MalformedError("rtol and atol must not be negative")
    return rtol, atol


def check(
    problem: Problem,
    certificate: Certificate,
    rtol: Any = None,
    atol: Any = None,
    *,
    rival: Any = None,
) -> Verdict:
    """Prove −D(η) ≤ OPT ≤ P(x), and decide P(x) + D(η) ≤ atol + rtol · max(0, −P(x)).

    rtol defaults to 1e-9. ``rival`` is any other potential: P(x) − P(rival) bounds x's error
    from below, and x is rejected when that alone exceeds the tolerance.

    Raises:
        InputError: if the certificate does not have the problem's shape, or is past a limit.

    >>> from certify import PinVector, Vector
    >>> eta = PinVector([0, 0, 0], [0, 1, 2], [1, 1, -2])
    >>> verdict = check(Problem([[0, 1, 2]], [1, 1, -2]), Certificate(Vector([2, 2, -4], 3), eta))
    >>> verdict.status, verdict.upper, verdict.gap
    ('certified', mpq(-2,1), mpq(0,1))
    """
    require_type(problem, Problem, "problem")
    require_type(certificate, Certificate, "certificate")
    rtol, atol = tolerances(rtol, atol)
    x, eta, flow = certificate.x, certificate.eta, certificate.support
    _require_usable(problem, x, "x", eta.value)
    require_in_range(problem.hypergraph, eta, "eta")
    if rival is not None:
        rival = as_vector(rival, "rival")
        _require_usable(problem, rival, "rival")

    wrong_x, wrong_eta = list(x_violations(problem, x)), list(eta_violations(problem, eta))
    violations, value = wrong_x + wrong_eta, None
    if flow is not None:
        wrong_flow = list(support_violations(problem, x, certificate.budget, flow))
        violations += wrong_flow
        value = None if wrong_flow else support_value(certificate.budget, flow)

    upper = allowed = lower = error_at_least = None
    if not wrong_x:
        upper = primal_value(problem, x)
        allowed = atol + rtol * max(0, -upper)
        if rival is not None:
            error_at_least = max(mpq(0), upper - primal_value(problem, rival))
            if error_at_least > allowed:
                violations.append(Violation("suboptimal", error_at_least))
    if not wrong_eta:
        for low, high in enclosures(dual_terms(problem, eta)):
            lower = -high
            if upper is None or _settled(upper + low, upper + high, allowed):
                break
    gap = None if upper is None or lower is None else upper - lower
    within = gap is not None and gap <= allowed
    status = "rejected" if violations else "certified" if within else "loose"
    return Verdict(
        status, lower, upper, gap, allowed, tuple(violations), value, error_at_least,
        problem, certificate,
    )  # fmt: skip


def _require_usable(problem: Problem, x: Vector, place: str, *others: Vector) -> None:
    require_fit(problem.hypergraph, x, "vertices", place)
    lengths = (vector.longest for vector in (problem.weights, problem.demand, x, *others))
    require_affordable(problem.hypergraph, "the numbers of the problem and the answer", *lengths)


def _settled(low: mpq, high: mpq, allowed: mpq) -> bool:
    """Whether an enclosure of the gap decides the tolerance, and gives the gap to nine digits."""
    return (high <= allowed or low > allowed) and (high - low) * 10**9 <= low


def check_support(problem: Problem, certificate: SupportCertificate, budget: Any) -> SupportVerdict:
    """Prove that x attains L_s(r) = max {⟨s, x⟩ : R_e(x) ≤ r_e} for the caller's budgets r."""
    require_type(problem, Problem, "problem")
    require_type(certificate, SupportCertificate, "certificate")
    x, flow, budget = certificate.x, certificate.support, as_vector(budget, "budget")
    _require_usable(problem, x, "x")
    violations = (*x_violations(problem, x), *support_violations(problem, x, budget, flow))
    if violations:
        return SupportVerdict("rejected", None, violations, problem)
    return SupportVerdict("certified", support_value(budget, flow), (), problem)
