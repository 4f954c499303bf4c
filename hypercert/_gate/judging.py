"""The gate: gather evidence until it decides on their x, and then look for the cause."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from gmpy2 import mpq

import certify
from certify import Certificate, PinVector, Problem, Vector, Verdict, Violation
from certify.internal import FilePath, Number, require_type

from .._show import ProgressOption, working
from .answers import Answer, Potential, Unusable, as_potential, as_value
from .currents import Dual, as_dual
from .cuts import Capacities
from .duals import assess, repaired
from .findings import Findings, Location
from .question import write_proof
from .ruling import Claim
from .slips import find_slip
from .tolerance import Tolerance
from .trial import finer_references, first_reference, locates, narrower_references
from .verdict import GateVerdict

_TOO_VAGUE = "our solver could not bound the optimum tightly enough to decide"
_TOO_WIDE = (
    "our bounds on the minimizers stay too far apart to decide, as they must where the minimizer "
    "is not unique; --rtol judges the objective alone"
)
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
    xtol: Number | None = None,
    value: Number | None = None,
    proof: FilePath | None = None,
    progress: ProgressOption = None,
) -> GateVerdict:
    """Prove that another solver's x is within the tolerance of optimal, or that it is not.

    Args:
        problem: the problem that the solver was given.
        x: a list, an array, a dict or Series by vertex name, or the path of a file. It is judged
            after clipping to the problem's bounds and fixed values. For a least cut it may also
            be a Python set of names, or a vector of truth values.
        eta: the solver's dual, which can only save us a solve: one value a pin, one list an edge,
            a dict by (edge, vertex name), an edges-by-vertices matrix, or a path.
        rtol: the error allowed in the objective, as a share of the energy at the optimum: 1e-6, or
            0 if only atol is given.
        atol: the absolute error allowed in the objective: 0 by default.
        bound_tol: how far x may lie outside a bound, relative to the size of the solution: 1e-6
            by default.
        xtol: how far x may be from every minimizer, at each vertex. Given alone, it is the whole
            tolerance.
        value: what the solver takes the objective of x to be, such as the value of its cut.
        proof: a file to write the proof of the verdict to, for ``verify``.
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
        >>> system = hypercert.Problem.from_matrix([[2, -1], [-1, 2]], [3, 0])
        >>> hypercert.gate(system, [2.0, 1.25], xtol=0.01).x_error_vertex
        1
    """
    require_type(problem, Problem, "problem")
    tolerance = Tolerance.of(rtol, atol, bound_tol, xtol)
    with working("gate", progress):
        answer = Answer(as_potential(problem, x), as_dual(problem, eta), as_value(value))
        verdict = judge(problem, answer, tolerance)
        if proof is not None:
            write_proof(proof, Capacities(problem, None), tolerance, verdict)
    return verdict


def judge(problem: Problem, answer: Answer, tolerance: Tolerance) -> GateVerdict:
    """The gate, on an answer that has been read."""
    x, eta, value = answer.x, answer.eta, answer.value
    if isinstance(x, Unusable) or isinstance(value, Unusable):
        unusable = [part for part in (x, value) if isinstance(part, Unusable)]
        return GateVerdict._of(
            None,
            status="rejected",
            violations=tuple(Violation(part.condition, None) for part in unusable),
            problem=problem,
            eta_status="absent" if eta is None else "unchecked",
            notes=(unusable[0].reason,),
        )
    claim = Claim(problem, x, tolerance, value)
    feasible = repaired(problem, claim.centred, eta) if isinstance(eta, PinVector) else eta
    theirs = None
    if isinstance(feasible, PinVector):
        theirs = _checked(claim, claim.centred, feasible)
        if not locates(problem, tolerance) and (findings := claim.rule(theirs)):
            return GateVerdict._of(findings, eta_status="good", error_at_least=None)

    first = first_reference(problem, tolerance)
    finer = finer_references(first, tolerance)
    findings, ours = _decide(claim, _located(claim, first), theirs, finer)
    verdict = _with_cause(GateVerdict._of(findings, reference=ours.certificate.x), claim, ours)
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


def _located(claim: Claim, first: Verdict) -> Location | None:
    location = claim.locate(first)
    if location is not None and location.near is None:
        for ours in narrower_references(first, claim.tolerance):
            location = claim.locate(ours) or location
            if location.near is not None:
                break
    return location


def _decide(
    claim: Claim, location: Location | None, theirs: Verdict | None, finer: Iterator[Verdict]
) -> tuple[Findings, Verdict]:
    """The findings on their x, and the verdict on our own solution that led to them."""
    for ours in finer:
        findings = claim.rule(ours, location)
        if findings._vague and theirs is not None and mpq(theirs.lower) > ours.lower:
            both = _checked(claim, ours.certificate.x, theirs.certificate.eta)
            findings = claim.rule(both, location)
        if not findings._vague:
            break
    return findings, ours


def _with_cause(verdict: GateVerdict, claim: Claim, ours: Verdict) -> GateVerdict:
    conditions = {violation.condition for violation in verdict.violations}
    if verdict.status == "loose":
        note = _TOO_VAGUE if verdict._vague else _TOO_WIDE
    elif not conditions - {"value"}:
        return verdict
    elif verdict._yardstick.at_most == 0 and conditions != {"x_error"} and not claim.is_cut:
        cause = "the optimum has no energy, so"
        if not claim.problem.general and claim.problem.cost == "quadratic":
            cause = "the demand is zero, so the optimum is 0 and"
        note = f"{cause} {_ONLY_ATOL}"
    elif slip := find_slip(verdict, claim, ours):
        return replace(verdict, slip=slip.name, notes=(slip.explanation,))
    else:
        return verdict
    return replace(verdict, notes=(note,))
