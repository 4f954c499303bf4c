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
    admit_rival,
    admit_support_query,
    exact,
)
from .conditions import eta_violations, x_violations
from .conjugate import unmet_demand
from .enclosure import enclose
from .objective import dual_value, primal_value
from .support_flow import support_value, support_violations
from .verdict import SupportVerdict, Verdict
from .vertex_error import x_error
from .violations import Violation

Tolerance = tuple[mpq, mpq]  # rtol and atol


def check(
    problem: Problem,
    certificate: Certificate,
    rtol: Number | None = None,
    atol: Number | None = None,
    *,
    rival: Numbers | None = None,
    xtol: Number | None = None,
) -> Verdict:
    """Prove −D(η) ≤ OPT ≤ P(x), and decide whether P(x) − OPT ≤ atol + rtol · |OPT − c|.

    OPT is the least value of P. The constant c is 0 unless vertices are fixed.

    Args:
        problem: the problem that the answer is judged against.
        certificate: the potentials x, and the currents η that prove how good they are.
        rtol: the relative tolerance. The default is 1e-9, or 0 if only ``atol`` is given.
        atol: the absolute tolerance. The default is 0.
        rival: any other potentials within the bounds. The error of x is at least
            P(x) − P(rival), and x is rejected when that alone exceeds the tolerance.
        xtol: a further demand: the certificate's ``bars`` must put each x_v within this of every
            minimizer's.

    Returns:
        A verdict, which is true only when certified. A wrong answer raises nothing.

    Raises:
        InputError: if the certificate does not have the problem's shape or is past a limit, if a
            tolerance is negative, or if the rival is outside the bounds.

    Examples:
        >>> problem = certify.Problem([[0, 1, 2]], [1, 1, -2])
        >>> eta = certify.PinVector([0, 0, 0], [0, 1, 2], [1, 1, -2])
        >>> certify.check(problem, certify.Certificate(["2/3", "2/3", "-4/3"], eta))
        <Verdict certified: optimum in [-2, -2], gap 0>
    """
    tolerance = tolerances(rtol, atol)
    xtol = x_tolerance(xtol)
    admit(problem, certificate)
    rival = None if rival is None else admit_rival(problem, rival)
    x, eta = certificate.x, certificate.eta

    # A feasible x bounds OPT from above.
    wrong_x = list(x_violations(problem, x))
    upper = None if wrong_x else primal_value(problem, x)

    # A feasible η bounds it from below (Theorems 2.6 and 6.2).
    r = unmet_demand(problem, eta)
    wrong_eta = list(eta_violations(problem, eta, r))
    lower = None
    if not wrong_eta:
        lower = _lower_bound(problem, dual_value(problem, eta, r), tolerance, upper)

    # Three optional parts can only add violations.
    value, wrong_flow = _support_block(problem, certificate)
    error, beaten = _against_rival(problem, rival, tolerance, lower, upper)
    bars = certificate.bars
    enclosure, wrong_bars = (None, []) if bars is None else enclose(problem, x, bars)

    violations = (*wrong_x, *wrong_eta, *wrong_flow, *wrong_bars, *beaten)
    gap = None if upper is None or lower is None else upper - lower
    allowed = None if upper is None else allowance(problem, *tolerance, upper, lower)
    off = None if enclosure is None else x_error(problem, x, enclosure)
    near = xtol is None or (off is not None and off.at_most is not None and off.at_most <= xtol)
    within = gap is not None and gap <= allowed and near
    status = "rejected" if violations else "certified" if within else "loose"
    proved = (lower, upper, gap, allowed, violations, value, error)
    return Verdict(
        status, *proved, problem, certificate, enclosure=enclosure, x_error=off, xtol=xtol
    )


def x_tolerance(xtol: Number | None) -> mpq | None:
    exactly = None if xtol is None else exact(xtol, "xtol")
    if exactly is not None and exactly < 0:
        raise MalformedError("xtol must not be negative")
    return exactly


def tolerances(
    rtol: Number | None, atol: Number | None, default_rtol: Number = "1e-9"
) -> Tolerance:
    """Exact (rtol, atol). Giving atol alone sets rtol to 0."""
    if rtol is None:
        rtol = default_rtol if atol is None else 0
    pair = exact(rtol, "rtol"), exact(0 if atol is None else atol, "atol")
    if min(pair) < 0:
        raise MalformedError("rtol and atol must not be negative")
    return pair


def allowance(problem: Problem, rtol: mpq, atol: mpq, upper: mpq, optimum: mpq | None) -> mpq:
    """atol + rtol · max(0, c − P(x), OPT − c), where ``optimum`` stands for OPT if it is known.

    With a lower bound for ``optimum``, the max is at most |OPT − c|. So it serves only to pass x.
    """
    c = problem.constant
    return atol + rtol * max(0, c - upper, 0 if optimum is None else optimum - c)


def _lower_bound(
    problem: Problem, dual: FractionSum, tolerance: Tolerance, upper: mpq | None
) -> mpq:
    """At most −D(η), and near enough to decide the tolerance and give the gap to nine digits."""
    for low, high in dual.enclosures():
        if upper is None:
            break
        passes = {upper + d <= allowance(problem, *tolerance, upper, -d) for d in (low, high)}
        if len(passes) == 1 and (high - low) * 10**9 <= upper + low:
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
    problem: Problem,
    rival: Vector | None,
    tolerance: Tolerance,
    lower: mpq | None,
    upper: mpq | None,
) -> tuple[mpq | None, list[Violation]]:
    """OPT ≤ P(rival), so x's error is at least P(x) − P(rival). That may be too much already.

    x must fail for every value that OPT could have. P(x) − OPT − rtol·|OPT − c| is concave in OPT,
    so the two ends decide. If rtol ≤ 1 it never rises, and the upper end decides alone.
    """
    if rival is None or upper is None:
        return None, []
    (rtol, atol), c = tolerance, problem.constant
    ceiling = primal_value(problem, rival)
    error = max(mpq(0), upper - ceiling)
    if not problem.bounded.any():
        ceiling = min(ceiling, 0)  # OPT ≤ P(0) as well.
    beaten = error > atol + rtol * abs(ceiling - c)
    if rtol > 1:
        beaten = beaten and lower is not None and upper - lower > atol + rtol * abs(lower - c)
    return error, [Violation("suboptimal", error)] if beaten else []


def check_support(
    problem: Problem, certificate: SupportCertificate, budget: Numbers
) -> SupportVerdict:
    """Prove that x attains the support value L_s(r) = max {⟨s, x⟩ : R_e(x) ≤ r_e for each edge}.

    Args:
        problem: a problem with no mass, bound or directed edge.
        certificate: x, and the flow that proves it.
        budget: r, a number for each edge; for λ > 0, then one for each vertex's edge to the ground.

    Returns:
        A verdict, which is true only when certified, and then holds the value.

    Raises:
        InputError: if the problem is general, or the answer has another shape or is past a limit.

    Examples:
        >>> into, out = certify.PinVector([0], [0], [1]), certify.PinVector([0], [1], [1])
        >>> flow = certify.SupportFlow([2, 0], [2], [0], [1], into, out)
        >>> answer = certify.SupportCertificate([1, -1], flow)
        >>> certify.check_support(certify.Problem([[0, 1]], [1, -1]), answer, [2])
        <SupportVerdict certified: value 2>
    """
    budget = admit_support_query(problem, certificate, budget)
    x, flow = certificate.x, certificate.support
    violations = (*x_violations(problem, x), *support_violations(problem, x, budget, flow))
    if violations:
        return SupportVerdict("rejected", None, violations, problem)
    return SupportVerdict("certified", support_value(budget, flow), (), problem)
