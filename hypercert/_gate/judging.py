"""The gate: gather evidence until it decides on their x, and then look for the cause."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import certify
from certify import Certificate, PinVector, Problem, Vector, Verdict, Violation
from certify.internal import Number, require_type

from .._show import ProgressOption, working
from .answers import Dual, Potential, Unusable, as_dual, as_potential
from .duals import assess, repaired
from .findings import Findings
from .ruling import Claim
from .slips import find_slip
from .tolerance import Tolerance
from .trial import references
from .verdict import GateVerdict

_ONLY_ATOL = (
    "a relative tolerance allows no error: "
    "only --atol (atol= in Python) can let rounding noise pass"
)


def gate(
    problem: Problem,
    x: Potential,
    eta: Dual = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    *,
    bound_tol: Number | None = None,
    progress: ProgressOption = None,
) -> GateVerdict:
    """Prove that another solver's x is within the tolerance of optimal, or that it is not.

    Args:
        problem: the problem that the solver was given.
        x: a list, an array, a dict or Series by vertex name, or the path of a file. It is judged
            after clipping to the problem's bounds and fixed values.
        eta: the solver's dual, which can only save us a solve: one value a pin, one list an edge,
            a dict by (edge, vertex name), an edges-by-vertices matrix, or a path.
        rtol: the error allowed in the objective, as a share of the energy at the optimum: 1e-6, or
            0 if only atol is given.
        atol: the absolute error allowed in the objective: 0 by default.
        bound_tol: how far x may lie outside a bound, relative to the size of the solution: 1e-6
            by default.
        progress: True for a progress bar, or a function to call after each step of our solve.

    Returns:
        The verdict. An x with NaN, infinity or the wrong length is ``rejected``.

    Raises:
        InputError: if a file cannot be read, or x or eta holds something other than numbers.
        InfeasibleError: if the problem has no optimum.

    Examples:
        >>> problem = hypercert.Problem([[0, 1, 2]], [1, 1, -2])
        >>> hypercert.gate(problem, [2.0, 2.0, 0.0]).status
        'certified'
        >>> hypercert.gate(problem, [1.0, 1.0, 0.0]).slip
        'half'
    """
    require_type(problem, Problem, "problem")
    tolerance = Tolerance.of(rtol, atol, bound_tol)
    with working("gate", progress):
        return judge(problem, as_potential(problem, x), as_dual(problem, eta), tolerance)


def judge(
    problem: Problem, x: Vector | Unusable, eta: PinVector | Unusable | None, tolerance: Tolerance
) -> GateVerdict:
    """The gate, on answers that have been read."""
    if isinstance(x, Unusable):
        return GateVerdict.of(
            None,
            status="rejected",
            violations=(Violation(x.condition, None),),
            problem=problem,
            eta_status="absent" if eta is None else "unchecked",
            notes=(x.reason,),
        )
    claim = Claim(problem, x, tolerance)
    feasible = repaired(problem, claim.centred, eta) if isinstance(eta, PinVector) else eta
    theirs = None
    if isinstance(feasible, PinVector):
        theirs = _checked(claim, claim.centred, feasible)
        if findings := claim.rule(theirs):
            return GateVerdict.of(findings, eta_status="good", error_at_least=None)

    finer = references(problem, tolerance)
    findings, ours = _decide(claim, theirs, finer)
    verdict = _with_cause(GateVerdict.of(findings, reference=ours.certificate.x), claim, ours)
    if isinstance(feasible, Unusable):
        status, notes = "unusable", [f"eta is unusable, so ours stands in: {feasible.reason}"]
    elif feasible is not None and isinstance(eta, PinVector):
        status, notes = assess(eta, feasible, chain([ours], finer), tolerance)
    else:
        return verdict
    return replace(verdict, eta_status=status, notes=(*verdict.notes, *notes))


def _checked(claim: Claim, x: Vector, eta: PinVector) -> Verdict:
    tolerance = claim.tolerance
    return certify.check(claim.problem, Certificate(x, eta), tolerance.rtol, tolerance.atol)


def _decide(
    claim: Claim, theirs: Verdict | None, finer: Iterator[Verdict]
) -> tuple[Findings, Verdict]:
    """The findings on their x, and the verdict on our own solution that led to them."""
    for ours in finer:
        findings = claim.rule(ours)
        if findings.status == "loose" and theirs is not None and theirs.lower > ours.lower:
            findings = claim.rule(_checked(claim, ours.certificate.x, theirs.certificate.eta))
        if findings.status != "loose":
            break
    return findings, ours


def _with_cause(verdict: GateVerdict, claim: Claim, ours: Verdict) -> GateVerdict:
    if verdict.status == "loose":
        note = "our solver could not bound the optimum tightly enough to decide"
    elif verdict:
        return verdict
    elif verdict._yardstick.at_most == 0:
        cause = "the optimum has no energy, so"
        if not claim.problem.general:
            cause = "the demand is zero, so the optimum is 0 and"
        note = f"{cause} {_ONLY_ATOL}"
    elif slip := find_slip(verdict, claim, ours):
        return replace(verdict, slip=slip.name, notes=(slip.explanation,))
    else:
        return verdict
    return replace(verdict, notes=(note,))
