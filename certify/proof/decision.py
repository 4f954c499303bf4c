"""The one checking path."""

from gmpy2 import mpq

from ..model import (
    Certificate,
    FractionSum,
    MalformedError,
    Number,
    Numbers,
    Problem,
    SupportCertificate,
    Vector,
    admit,
    admit_potential,
    admit_support_query,
    exact,
)
from .conditions import eta_violations, x_violations
from .objective import dual_value, primal_value
from .support_flow import support_value, support_violations
from .verdict import SupportVerdict, Verdict
from .violations import Violation


def check(
    problem: Problem,
    certificate: Certificate,
    rtol: Number | None = None,
    atol: Number | None = None,
    *,
    rival: Numbers | None = None,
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
    relative, absolute = tolerances(rtol, atol)
    admit(problem, certificate)
    rival = None if rival is None else admit_potential(problem, rival, "rival")
    x, eta = certificate.x, certificate.eta

    # A feasible x bounds OPT from above, and a feasible η from below (Theorems 2.6 and 6.2).
    wrong_x, wrong_eta = list(x_violations(problem, x)), list(eta_violations(problem, eta))
    upper = None if wrong_x else primal_value(problem, x)
    allowed = None if upper is None else absolute + relative * max(0, -upper)
    lower = None if wrong_eta else _lower_bound(dual_value(problem, eta), upper, allowed)
    gap = None if upper is None or lower is None else upper - lower

    value, wrong_flow = _support_block(problem, certificate)
    error, beaten = _against_rival(problem, rival, upper, allowed)

    violations = (*wrong_x, *wrong_eta, *wrong_flow, *beaten)
    within = gap is not None and gap <= allowed
    status = "rejected" if violations else "certified" if within else "loose"
    return Verdict(
        status, lower, upper, gap, allowed, violations, value, error, problem, certificate
    )


def tolerances(
    rtol: Number | None, atol: Number | None, default_rtol: Number = "1e-9"
) -> tuple[mpq, mpq]:
    """Exact (rtol, atol). Giving atol alone sets rtol to 0."""
    if rtol is None:
        rtol = default_rtol if atol is None else 0
    pair = exact(rtol, "rtol"), exact(0 if atol is None else atol, "atol")
    if min(pair) < 0:
        raise MalformedError("rtol and atol must not be negative")
    return pair


def _lower_bound(dual: FractionSum, upper: mpq | None, allowed: mpq) -> mpq:
    """At most −D(η), and near enough to decide the tolerance and give the gap to nine digits."""
    for low, high in dual.enclosures():
        if upper is None:
            break
        decided = upper + high <= allowed or upper + low > allowed
        if decided and (high - low) * 10**9 <= upper + low:
            break
    return -high


def _support_block(
    problem: Problem, certificate: Certificate
) -> tuple[mpq | None, list[Violation]]:
    """L_s(r), if the certificate has a support block that holds; and what is false in it."""
    budget, flow = certificate.budget, certificate.support
    if budget is None or flow is None:
        return None, []
    violations = list(support_violations(problem, certificate.x, budget, flow))
    return None if violations else support_value(budget, flow), violations


def _against_rival(
    problem: Problem, rival: Vector | None, upper: mpq | None, allowed: mpq
) -> tuple[mpq | None, list[Violation]]:
    """OPT ≤ P(rival), so x's error is at least P(x) − P(rival). That may be too much already."""
    if rival is None or upper is None:
        return None, []
    error = max(mpq(0), upper - primal_value(problem, rival))
    return error, [Violation("suboptimal", error)] if error > allowed else []


def check_support(
    problem: Problem, certificate: SupportCertificate, budget: Numbers
) -> SupportVerdict:
    """Prove that x attains L_s(r) = max {⟨s, x⟩ : R_e(x) ≤ r_e} for the caller's budgets r."""
    budget = admit_support_query(problem, certificate, budget)
    x, flow = certificate.x, certificate.support
    violations = (*x_violations(problem, x), *support_violations(problem, x, budget, flow))
    if violations:
        return SupportVerdict("rejected", None, violations, problem)
    return SupportVerdict("certified", support_value(budget, flow), (), problem)
